#include <map>

#include "fairshell/files.hpp"
#include "fairshell/io/encoding.hpp"
#include "io/reading.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

std::map<std::string, std::string> text_files(const Mesh& mesh) {
  return {{"a.obj", as_obj(mesh)},
          {"a.off", as_off(mesh)},
          {"a.ply", as_ascii_ply(mesh)},
          {"a.stl", as_ascii_stl(mesh)},
          {"a.usda", "#usda 1.0\n" + as_usd_prim(mesh, "a")}};
}

std::string widened(const std::string& ascii, int zeros_before, int zeros_after) {
  std::string wide;
  for (const char c : ascii) {
    wide.append(zeros_before, '\0').append(1, c).append(zeros_after, '\0');
  }
  return wide;
}

std::vector<Point> corner_points(const Mesh& mesh) {
  std::vector<Point> points(mesh.faces.corner_count());
  for (int i = 0; i < mesh.faces.corner_count(); ++i) {
    points[i] = mesh.points[mesh.faces.corner_vertex(i)];
  }
  return points;
}

TEST(Formats, KeepPolygonsAndEveryDigitHoweverTheTextWasSaved) {
  const Mesh mesh = jittered(capped_cylinder(5), 0.1, 2);
  for (const auto& [name, text] : text_files(mesh)) {
    const Mesh expected = name == "a.stl" ? triangulated(mesh) : mesh;
    int variant = 0;
    for (const std::string& saved :
         {text, replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
          replaced(text, "\n", " \r\r\n\n"), replaced(text, " ", "\t"),
          replaced(text, " ", "\u00A0"), "\xEF\xBB\xBF" + text, text + std::string(3, '\0'),
          text + "\x1A", text.substr(0, text.size() - 1), "\xFF\xFE" + widened(text, 0, 1),
          "\xFE\xFF" + widened(text, 1, 0), widened(text, 0, 1), widened(text, 3, 0)}) {
      SCOPED_TRACE(name + " " + std::to_string(variant++));
      const Mesh read = parse_mesh("misnamed.txt", saved);
      EXPECT_EQ(read.points.size(), mesh.points.size());
      EXPECT_EQ(read.faces.count(), expected.faces.count());
      EXPECT_TRUE(corner_points(read) == corner_points(expected));
    }
  }
}

TEST(Formats, ReadBinaryFiles) {
  const Mesh mesh = jittered(capped_cylinder(5), 0.1, 3);
  for (const ByteOrder order : {ByteOrder::little_endian, ByteOrder::big_endian}) {
    EXPECT_EQ(as_obj(parse_mesh("a.obj", as_binary_ply(mesh, order))), as_obj(mesh));
  }
  for (const char* name : {"a.STL", "a"}) {
    const Mesh read = parse_mesh(name, as_binary_stl(cube()));
    EXPECT_EQ(read.points.count(), 8);
    EXPECT_TRUE(corner_points(read) == corner_points(triangulated(cube())));
  }
}

TEST(Formats, NoticeAFileThatWasCutShortAnywhere) {
  std::map<std::string, std::string> files = text_files(cube());
  files.erase("a.obj");  // It does not say how long it is.
  files["b.ply"] = as_binary_ply(cube(), ByteOrder::big_endian);
  files["b.stl"] = as_binary_stl(cube());
  for (const auto& [name, bytes] : files) {
    const std::size_t end = name == "a.stl" ? bytes.rfind("endsolid") : bytes.size() - 1;
    for (std::size_t size = 0; size < end; ++size) {
      ASSERT_THAT(refusal(name, bytes.substr(0, size)), StartsWith(name + ":")) << size;
    }
  }
}

TEST(Formats, RefuseDecimalCommas) {
  const Mesh halves = transformed(cube(), Eigen::Affine3d(Eigen::Scaling(0.5)));
  for (const auto& [name, text] : text_files(halves)) {
    EXPECT_THAT(refusal(name, replaced(text, "0.5", "0,5")), HasSubstr("comma")) << name;
  }
}

TEST(Formats, RefuseCountsThatDoNotMatchTheData) {
  const std::string ply = as_ascii_ply(cube());
  const std::string off = as_off(cube());
  EXPECT_THAT(refusal("a.ply", replaced(ply, "face 6", "face 5")),
              HasSubstr(":24: the file holds"));
  EXPECT_THAT(refusal("a.ply", replaced(ply, "vertex 8", "vertex 9")), HasSubstr("do not match"));
  EXPECT_THAT(refusal("a.ply", replaced(ply, " 7 5", " 8 5")),
              HasSubstr(":24: a face uses vertex 8"));
  EXPECT_THAT(refusal("a.off", replaced(off, "8 6 0", "8 5 0")), HasSubstr(":16: the file holds"));
  EXPECT_THAT(refusal("a.off", replaced(off, " 7 5", " 8 5")),
              HasSubstr(":16: a face uses vertex 8"));
  EXPECT_THAT(refusal("a.stl", as_binary_stl(cube()).replace(80, 4, "\0\0\0\x80", 4)),
              HasSubstr("announces 2147483648 triangles, but the file holds 12"));
  for (const std::string& huge :
       {replaced(ply, "vertex 8", "vertex 2147483648"), replaced(off, "8 6 0", "2147483648 6 0")}) {
    EXPECT_THAT(refusal("a", huge, ErrorCode::limit_exceeded), HasSubstr("20000000 vertices"));
  }
}

TEST(Formats, ReadTheDialectsOfOff) {
  const std::string plain = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  for (const char* text : {"OFF3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n",
                           "3 1 3\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n0 1\n1 2\n2 0\n",
                           "# remark\nCOFF\n\n3 1\n0 0 0 9 9 9 1\n1 0 0 9 9 9 1 # red\n"
                           "0 1 0 9 9 9 1\n3 0 1 2 .5 .5 .5\n"}) {
    EXPECT_EQ(as_obj(parse_mesh("a.OFF", text)), plain) << text;
  }
  const Mesh mesh = parse_mesh("a", "NOFF\n3 1 0\n0 0 0 1 0 0\n1 0 0 0 1 0\n0 1 0 0 0 1\n3 2 0 1");
  EXPECT_THAT(mesh.corner_normals, ElementsAre(Vector(0, 0, 1), Vector(1, 0, 0), Vector(0, 1, 0)));
}

TEST(Formats, ReadPlyPropertiesInAnyOrder) {
  const Mesh mesh = parse_mesh(
      "a.ply",
      "ply\nformat ascii 1.0\nelement face 1\nproperty list uchar float uv\n"
      "property list uint8 uint32 vertex_index\nelement vertex 3\nproperty float nx\n"
      "property float z\nproperty float quality\nproperty float y\nproperty int x\nend_header\n"
      "2 .5 .5 3 2 1 0\n1 3 nan 2 1\n1 6 0 5 4\n-1 9 0 8 7\n");
  EXPECT_EQ(as_obj(mesh), "v 1 2 3\nv 4 5 6\nv 7 8 9\nf 3 2 1\n");
  EXPECT_EQ(mesh.corner_normals.at(0), Vector(-1, 0, 0));
}

TEST(Formats, NameStlSolidsOnlyIfThereAreSeveral) {
  const std::string one = as_ascii_stl(cube());
  EXPECT_THAT(parts_of(parse_mesh("a.stl", one)), ElementsAre());
  EXPECT_THAT(parts_of(parse_mesh("a.stl", one + replaced(one, "exported", "the lid"))),
              ElementsAre("exported@0", "the lid@12"));
}

TEST(Formats, SayWhatAForeignFileIs) {
  const auto foreign = [](const char* name, const char* bytes) {
    return refusal(name, bytes, ErrorCode::unsupported_feature);
  };
  EXPECT_THAT(foreign("a.usd", "PXR-USDC"), HasSubstr("binary USD"));
  EXPECT_THAT(foreign("a.obj", "version https://git-lfs"), HasSubstr("Git LFS pointer"));
  EXPECT_THAT(foreign("a.txt", "Dear reader"),
              HasSubstr("not OBJ, PLY, OFF, STL, ASCII USD, glTF, FBX or 3MF"));
}

TEST(Formats, SayWhyAFileCannotBeRead) {
  const ScratchFolder folder;
  const auto failure = [&](const char* name, ErrorCode code) {
    return error_message(code, [&] { return read_mesh(folder / name); });
  };
  EXPECT_THAT(failure("none.obj", ErrorCode::unreadable_file), HasSubstr("none.obj: No such file"));
  EXPECT_THAT(failure(".", ErrorCode::unreadable_file), HasSubstr("Is a directory"));
  std::filesystem::resize_file(folder.write("sparse.obj", ""), 3'000'000'000);
  EXPECT_THAT(failure("sparse.obj", ErrorCode::limit_exceeded), HasSubstr("2000000000 bytes"));
}

TEST(Text, IsAlwaysValidUtf8) {
  EXPECT_EQ(decode_text(std::string("\xFF\xFE\xE9\0\x3D\xD8\0\xDE\x3D\xD8", 10)),
            "\u00E9\U0001F600\uFFFD");
  EXPECT_EQ(decode_text("\u65E5\U0001F600 \xE9\x9F\xC0\xAF"),
            "\u65E5\U0001F600 \u00E9\u0178\u00C0\u00AF");
}

}  // namespace
}  // namespace fairshell::test
