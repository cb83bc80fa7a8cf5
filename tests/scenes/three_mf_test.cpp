#include "fairshell/files.hpp"
#include "scene_files.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

std::string cube_object(const std::string& attributes) {
  const Mesh mesh = triangulated(cube());
  std::ostringstream xml;
  xml << "<object " << attributes << "><mesh><vertices>\n";
  for (const Point& p : mesh.points)
    xml << "<vertex x='" << p.x() << "' y='" << p.y() << "' z='" << p.z() << "'/>\n";
  xml << "</vertices><triangles>\n";
  for (const FaceId f : mesh.faces.ids()) {
    xml << "<triangle";
    for (const int k : {0, 1, 2}) xml << " v" << k + 1 << "='" << mesh.faces[f][k].index() << "'";
    xml << "/>\n";
  }
  return xml.str() + "</triangles></mesh></object>";
}

std::string group_object(int id, const std::string& components) {
  return "<object id='" + std::to_string(id) + "'><components>" + components +
         "</components></object>";
}

std::string package(const std::string& objects, const std::string& items = "<item objectid='1'/>",
                    const std::string& unit = "millimeter") {
  return zip_of(
      {three_mf_relationships,
       {"3D/3dmodel.model", "<model unit='" + unit + "'><resources>" + objects +
                                "</resources><build>" + items + "</build></model>"},
       {"3D/Objects/a.model", "<model><resources>" + cube_object("id='1' name='far &amp; away'") +
                                  "</resources></model>"}});
}

TEST(ThreeMf, PlacesNamedObjectsAlsoFromFurtherModels) {
  const std::string objects = cube_object("id='1' name='box'") +
                              cube_object("id='3' type='support'") +
                              group_object(2,
                                           "<component objectid='1' p:path='/3D/Objects/a.model' "
                                           "transform='0 2 0 1 0 0 0 0 1 0 -9 0'/>");
  const Mesh mesh =
      parse_mesh("a.3mf", package(objects,
                                  "<item objectid='1'/><item objectid='3'/><item objectid='2' "
                                  "transform='1 0 0 0 1 0 0 0 1 -5 0 0'/>",
                                  "inch"));
  EXPECT_THAT(parts_of(mesh), ElementsAre("box@0", "far & away@12"));
  EXPECT_EQ(mesh.unit, Unit::inch);
  EXPECT_EQ(lowest_of(mesh), Point(-6, -11, -1));
  EXPECT_NEAR(enclosed_volume(mesh), 8 + 16, 1e-12);
}

TEST(ThreeMf, ConvertsMicrons) {
  const Mesh mesh =
      parse_mesh("a", package(cube_object("id='1'"), "<item objectid='1'/>", "micron"));
  EXPECT_EQ(mesh.unit, Unit::millimetre);
  EXPECT_NEAR(lowest_of(mesh).x(), -0.001, 1e-15);
}

TEST(ThreeMf, RefusesWhatCyclesOrMultiplies) {
  EXPECT_THAT(refusal("a", package(group_object(1, "<component objectid='1'/>"))),
              HasSubstr("contains itself"));
  std::string objects = cube_object("id='60'");
  for (int id = 1; id < 60; ++id) {
    const std::string next = "<component objectid='" + std::to_string(id + 1) + "'/>";
    objects += group_object(id, next + next);
  }
  EXPECT_THAT(refusal("a", package(objects), ErrorCode::limit_exceeded), HasSubstr("instances"));
  EXPECT_THAT(refusal("a", package(std::string(80 << 20, ' ')), ErrorCode::limit_exceeded),
              HasSubstr("when unpacked"));
}

TEST(ThreeMf, NamesItsFaults) {
  const std::string object = cube_object("id='1'");
  EXPECT_THAT(refusal("a", package(replaced(object, "v1='0'", "v1='8'"))),
              HasSubstr("3dmodel.model\":11: a face uses vertex 8"));
  EXPECT_THAT(refusal("a", package(object, "<item objectid='2'/>")), HasSubstr("does not exist"));
  EXPECT_THAT(refusal("a.3mf", zip_of({{"_rels/.rels", "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>"}})),
              HasSubstr("DOCTYPE"));
  expect_damage_to_be_harmless("a.3mf", package(object));
}

TEST(ThreeMf, ReadsTheConsortiumsGears) {
  SKIP_WITHOUT_CORPUS();
  EXPECT_EQ(read_mesh(corpus_file("scenes/cube_gears_prod.3mf")).parts.size(), 17U);
}

}  // namespace
}  // namespace fairshell::test
