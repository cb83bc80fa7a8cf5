#include "fairshell/occt/exchange.hpp"

#include <csignal>
#include <cstring>
#include <map>
#include <thread>

#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRep_Tool.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Reader.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_StepModel.hxx>
#include <TopoDS.hxx>
#include <UnitsMethods.hxx>
#include <gmock/gmock.h>
#include <sys/resource.h>

#include "fairshell/occt/detail/inspection.hpp"
#include "fairshell/occt/detail/size_check.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"

namespace fairshell::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr std::array<const char*, 4> file_names{"a.step", "a.iges", "a.brep", "a.stl"};

TopoDS_Shape ten_cube() {
  return BRepPrimAPI_MakeBox(10, 10, 10).Solid();
}

TopoDS_Shape read_back(const TopoDS_Shape& shape, const std::string& name,
                       const ExportOptions& options = {}) {
  const ScratchFolder folder;
  write_shape(shape, folder / name, options);
  return read_shape(folder / name);
}

std::string text_of(const TopoDS_Shape& shape, const std::string& name,
                    const ExportOptions& options = {}) {
  const ScratchFolder folder;
  write_shape(shape, folder / name, options);
  return contents_of(folder / name);
}

TEST(Exchange, SolidsVoidsAndShellsReadBack) {
  Mesh mesh = combined(cube(), transformed(cube(), Eigen::Affine3d(Eigen::Scaling(0.5))));
  mesh = combined(mesh, transformed(torus(4, 3), Eigen::Affine3d(Eigen::Translation3d(9, 0, 0))));
  const double volume = volume_of(Converted(mesh).shape());
  mesh = combined(mesh, transformed(grid(2, 1), Eigen::Affine3d(Eigen::Translation3d(0, 0, 9))));
  for (const Layout layout : {Layout::bezier, Layout::packed}) {
    const Converted original(mesh, layout);
    for (const char* name : {"a.STP", "a.igs", "a.Brep"}) {
      const Inspection found = inspect_shape(read_back(original.shape(), name));
      EXPECT_TRUE(found.valid) << name;
      EXPECT_EQ(found.solids, 2) << name;
      EXPECT_EQ(found.shells, 4) << name;
      EXPECT_EQ(found.faces, original.builder.face_count()) << name;
      EXPECT_NEAR(found.volume / volume, 1, 1e-8) << name;
      EXPECT_LT(found.max_normal_jump.value_or(Jump{1}).size, 1e-8) << name;
    }
  }
}

TEST(Exchange, MapCoordinatesKeepTheirDigits) {
  const Converted far(transformed(cube(), Eigen::Affine3d(Eigen::Translation3d(-4e5, -5e6, 100))),
                      Layout::quad);
  for (const char* name : {"a.step", "a.iges", "a.brep"}) {
    const TopoDS_Shape shape = read_back(far.shape(), name);
    EXPECT_TRUE(is_valid(shape)) << name;
    EXPECT_LT(
        farthest_from(face_points(far.shape(), {0.25, 0.75}), face_points(shape, {0.25, 0.75})),
        1e-8)
        << name;
  }
}

TEST(Exchange, StepLosesNoDigit) {
  const Converted small(transformed(cube(), Eigen::Affine3d(Eigen::Scaling(1e-4))), Layout::quad);
  EXPECT_EQ(face_points(read_back(small.shape(), "a.step"), {0.3}),
            face_points(small.shape(), {0.3}));
  EXPECT_THAT(text_of(BRepPrimAPI_MakeBox(1e-5, 0.25, 3).Solid(), "a.step"),
              HasSubstr("(1.E-05,0.25,3.)"));
}

TEST(Exchange, EachFileHasItsOwnUnit) {
  const std::vector<std::tuple<Unit, double, std::string, std::string>> units{
      {Unit::millimetre, 1, "SI_UNIT(.MILLI.,.METRE.)", "2HMM"},
      {Unit::metre, 1000, "SI_UNIT($,.METRE.)", "1HM,"},
      {Unit::inch, 25.4, "'INCH'", "4HINCH"},
      {Unit::centimetre, 10, "SI_UNIT(.CENTI.,.METRE.)", "2HCM"},
      {Unit::millimetre, 1, "SI_UNIT(.MILLI.,.METRE.)", "2HMM"}};
  for (const auto& [unit, millimetres, in_step, in_iges] : units) {
    ExportOptions options;
    options.unit = unit;
    for (const char* name : {"a.step", "a.iges"}) {
      EXPECT_NEAR(std::cbrt(volume_of(read_back(ten_cube(), name, options))) / millimetres, 10,
                  1e-9)
          << name;
    }
    EXPECT_THAT(text_of(ten_cube(), "a.step", options), HasSubstr(in_step));
    EXPECT_THAT(text_of(ten_cube(), "a.step", options), HasSubstr("(10.,10.,10.)"));
    EXPECT_THAT(text_of(ten_cube(), "a.iges", options), HasSubstr(in_iges));
  }
}

TEST(Exchange, AWriterOfTheWrongSizeIsFoundOut) {
  for (const ShapeFormat format : {ShapeFormat::step, ShapeFormat::iges}) {
    const auto write = format == ShapeFormat::step ? write_step : write_iges;
    for (const Unit unit : {Unit::millimetre, Unit::centimetre, Unit::metre, Unit::inch}) {
      const auto verdict = [&](const std::function<void(const Export&)>& writer) {
        ExportOptions options;
        options.unit = unit;
        return error_message(ErrorCode::kernel_failed,
                             [&] { check_written_size(format, options, writer); });
      };
      const auto mislabels = [&](const Export& job) {
        ExportOptions options;
        options.unit = unit == Unit::inch ? Unit::metre : Unit::inch;
        write({job.parts, options, job.file_name, job.stream, job.progress});
      };
      const auto rescales_a_part = [&](const Export& job) {
        gp_Trsf scaling;
        scaling.SetScaleFactor(1000);
        std::vector<NamedShape> parts = job.parts;
        parts.back().shape = BRepBuilderAPI_Transform(parts.back().shape, scaling, true).Shape();
        write({parts, job.options, job.file_name, job.stream, job.progress});
      };
      EXPECT_EQ(verdict(write), "<no error>");
      EXPECT_THAT(verdict(mislabels), HasSubstr(unit == Unit::inch ? "1000 mm in place of 25.4 mm"
                                                                   : "a unit of 25.4 mm"));
      EXPECT_THAT(verdict(rescales_a_part), HasSubstr("rescales the coordinates"));
      EXPECT_THAT(verdict([](const Export& /*job*/) {}), HasSubstr("wrong size"));
    }
  }
}

TEST(Exchange, StepHasTheSchemaAndCurvesAskedFor) {
  const Converted solid(cube(), Layout::quad);
  ExportOptions options;
  for (const auto& [schema, name] : {std::pair{StepSchema::ap203, "CONFIG_CONTROL_DESIGN"},
                                     {StepSchema::ap242, "AP242_MANAGED_MODEL_BASED"},
                                     {StepSchema::ap214, "AUTOMOTIVE_DESIGN"}}) {
    options.schema = schema;
    EXPECT_THAT(text_of(solid.shape(), "a.step", options), HasSubstr(name));
    EXPECT_EQ(count_of(read_back(solid.shape(), "a.step", options), TopAbs_SOLID), 1);
  }
  EXPECT_THAT(text_of(solid.shape(), "a.step"), Not(HasSubstr("PCURVE")));
  options.pcurves = true;
  EXPECT_THAT(text_of(solid.shape(), "a.step", options), HasSubstr("PCURVE"));
}

TEST(Exchange, NamesStayText) {
  const std::vector<std::string> names{"O'Brien's \"vase\"",  "a'),#1=X('b",
                                       "two\nlines\\X2\\",    "Größe 花瓶",
                                       std::string(200, 'x'), std::string(70, '\'') + " end;"};
  std::vector<NamedShape> parts;
  parts.reserve(names.size());
  for (const std::string& name : names) parts.push_back({name, ten_cube()});
  const ScratchFolder folder;
  for (const char* file : {"é'.step", "é'.iges"}) {
    write_parts(parts, folder / file);
    EXPECT_EQ(count_of(read_shape(folder / file), TopAbs_SOLID), static_cast<int>(names.size()));
    for (const char c : contents_of(folder / file))
      ASSERT_TRUE(c == '\n' || (c >= ' ' && c <= '~'));
  }
  EXPECT_THAT(contents_of(folder / "é'.iges"), HasSubstr("8HGr__e __"));

  STEPControl_Reader reader;
  reader.ReadFile((folder / "é'.step").c_str());
  std::vector<std::string> found;
  for (int i = 1; i <= reader.StepModel()->NbEntities(); ++i) {
    const auto product = Handle(StepBasic_Product)::DownCast(reader.StepModel()->Value(i));
    if (!product.IsNull()) found.emplace_back(product->Name()->ToCString());
  }
  EXPECT_EQ(found, names);
}

TEST(Exchange, StlIsWatertightAndLeavesTheShapeAlone) {
  for (const Layout layout : {Layout::bezier, Layout::packed}) {
    const Converted solid(torus(4, 3), layout);
    const std::string bytes = text_of(solid.shape(), "a.stl");
    ASSERT_EQ((bytes.size() - 84) % 50, 0U);
    using Corner = std::array<float, 3>;
    std::map<std::pair<Corner, Corner>, int> sides;
    double volume = 0;
    for (std::size_t at = 84; at < bytes.size(); at += 50) {
      std::array<Corner, 3> corners{};
      std::memcpy(&corners, &bytes[at + 12], sizeof corners);
      for (int k = 0; k < 3; ++k) ++sides[{corners[k], corners[(k + 1) % 3]}];
      volume += Eigen::Map<Eigen::Matrix3f>(corners[0].data()).determinant() / 6;
    }
    for (const auto& [side, count] : sides) ASSERT_EQ(sides.count({side.second, side.first}), 1U);
    EXPECT_NEAR(volume / volume_of(solid.shape()), 1, 0.01);
    TopLoc_Location location;
    EXPECT_TRUE(BRep_Tool::Triangulation(solid.builder.faces(FaceId(0))[0], location).IsNull());
  }
}

TEST(Exchange, TheHostHearsNothingAndKeepsItsSettings) {
  STEPControl_Controller::Init();
  const std::vector<std::pair<const char*, std::string>> settings{
      {"xstep.cascade.unit", "KM"}, {"write.step.unit", "FT"}, {"write.step.schema", "AP203"}};
  std::vector<std::string> before;
  for (const auto& [name, value] : settings) {
    before.emplace_back(Interface_Static::CVal(name));
    Interface_Static::SetCVal(name, value.c_str());
  }
  UnitsMethods::SetCasCadeLengthUnit(7.0);
  testing::internal::CaptureStdout();
  for (const char* name : file_names) text_of(ten_cube(), name);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_NEAR(volume_of(read_back(ten_cube(), "a.step")), 1000, 1e-6);
  EXPECT_NEAR(volume_of(read_back(ten_cube(), "a.iges")), 1000, 1e-6);
  EXPECT_EQ(UnitsMethods::GetCasCadeLengthUnit(), 7.0);

  UnitsMethods::SetCasCadeLengthUnit(1.0);
  for (std::size_t i = 0; i < settings.size(); ++i) {
    EXPECT_EQ(Interface_Static::CVal(settings[i].first), settings[i].second);
    Interface_Static::SetCVal(settings[i].first, before[i].c_str());
  }
}

TEST(Exchange, ThreadsWriteInDifferentUnitsAtOnce) {
  const auto write_often = [](Unit unit, double side) {
    ExportOptions options;
    options.unit = unit;
    for (int i = 0; i < 6; ++i) {
      EXPECT_NEAR(std::cbrt(volume_of(read_back(ten_cube(), file_names[i % 2], options))), side,
                  1e-6);
    }
  };
  std::thread other(write_often, Unit::inch, 254);
  write_often(Unit::centimetre, 100);
  other.join();
}

TEST(Exchange, AFailedWriteLeavesTheOldFile) {
  const Converted solid(cube());
  const ProgressCallback stop = [](std::string_view, double fraction) { return fraction < 0.2; };
  for (const char* name : file_names) {
    const ScratchFolder folder;
    const std::filesystem::path file = folder.write(name, "old");
    EXPECT_EQ(
        error_message(ErrorCode::cancelled, [&] { write_shape(solid.shape(), file, {}, stop); }),
        "cancelled");
    EXPECT_THAT(error_message(ErrorCode::invalid_option, [&] { write_shape({}, file); }),
                HasSubstr("empty"));

    // A limit on the size of files stands in for a full disk.
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    const rlimit small{5000, limit.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const std::string message =
        error_message(ErrorCode::unwritable_file, [&] { write_shape(solid.shape(), file); });
    setrlimit(RLIMIT_FSIZE, &limit);
    std::signal(SIGXFSZ, handler);
    EXPECT_THAT(message, HasSubstr(name));

    EXPECT_EQ(contents_of(file), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
  }
  EXPECT_THAT(error_message(ErrorCode::invalid_option, [] { shape_format("a.dwg"); }),
              HasSubstr(".step"));
}

}  // namespace
}  // namespace fairshell::test
