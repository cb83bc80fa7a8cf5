#include "fairshell/io/points/height_file.hpp"

#include <gmock/gmock.h>

#include "support/errors.hpp"
#include "support/files.hpp"

namespace fairshell::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

HeightSamples parsed(const std::string& text, const std::optional<HeightColumns>& columns = {}) {
  return parse_heights(TextFile("site.csv", text), columns);
}

std::vector<Point> points_in(const std::string& text,
                             const std::optional<HeightColumns>& columns = {}) {
  std::vector<Point> points;
  for (const HeightSample& sample : parsed(text, columns).points) points.push_back(sample.position);
  return points;
}

std::string warnings_of(const std::string& text) {
  std::string all;
  for (const Warning& warning : parsed(text).warnings) all += warning.message + "\n";
  return all;
}

std::string fault_in(const std::string& text, const std::optional<HeightColumns>& columns = {}) {
  return error_message(columns ? ErrorCode::invalid_option : ErrorCode::malformed_file,
                       [&] { parsed(text, columns); });
}

const std::vector<Point> two_points = {{1500.5, -2, 3.25}, {4, 5.125, 6}};

TEST(HeightFile, ReadsEveryCommonSpelling) {
  for (const char* text : {
           "1500.5 -2 3.25\n4 5.125 6",
           "  1500.5\t\t-2   3.25 \r\n\r\n4\t5.125\t6\r\n",
           "1500.5,-2,3.25\n,,\n4,5.125,6\n",
           "1500.5, -2, 3.25\n4 ,5.125,6\n",
           "1500.5|-2|3.25|\n4|5.125|6|\n",
           "sep=;\n1500,5;-2;3,25\n4;5,125;6\n",
           "1500,5 -2 3,25\n4 5,125 6\n",
           "1500,5, -2, 3,25\n4, 5,125, 6\n",
           "1.500,5\t-2\t3,25\n4\t5,125\t6\n",
           "1\u202F500,5;\u22122;3,25\n4;5,125;6\n",
           "\"1500,5\",-2,\"3,25\"\n4,\"5,125\",6\n",
           "\"1,500.5\",-2,3.25\n+4,5125E-3,6.\n",
           "1'500.5;-2;3.25\n4;5.125;6\n",
           "\xEF\xBB\xBFx,y,z\r1500.5,-2,3.25\r4,5.125,6\r",
           "2\n1500.5 -2 3.25 # first\n# 7 8 9\n4 5.125 6\n",
           "Site 12, survey of 2020\n\nx,y,z\nm,m,m\n1500.5,-2,3.25\n4,5.125,6\n",
           "Survey 12 05 2020\n# z x y\n3.25 1500.5 -2\n6 4 5.125\n",
           "N (m) E (m) H (m)\n-2 1500.5 3.25\n5.125 4 6\n",
           "Pt,Northing [m],Easting,Elev,Code\n7,-2,1500.5,3.25,\"a, \"\"b\"\"\nc\"\n3,5.125,4,6\n",
           "Nr;Rechtswert;Hochwert;H\xF6he\nA1;1500,5;-2;3,25\nA2;4;5,125;6\n",
           "\"\",\"x\",\"y\",\"z\"\n\"1\",1500.5,-2,3.25\n\"2\",4,5.125,6\n",
           "x y z\n1 1500.5 -2 3.25\n2 4 5.125 6\n",
           ",0,1,2\n0,1500.5,-2,3.25\n1,4,5.125,6\n",
           "#,X,Y,Z\n1,1500.5,-2,3.25\n2,4,5.125,6\n",
           "101,1500.5,-2,3.25,fence post\n105,4,5.125,6,kerb\n",
           "1500.5 -2 3.25 255 0 0\n4 5.125 6 0 255 0\n",
           "id,x,y,zinc\n1,1500.5,-2,3.25\n2,4,5.125,6\n",
       }) {
    EXPECT_EQ(points_in(text), two_points) << text;
  }
  EXPECT_EQ(points_in(std::string("\xFF\xFE"
                                  "1\0\t\0"
                                  "2\0\t\0"
                                  "3\0",
                                  12)),
            std::vector{Point(1, 2, 3)});
}

TEST(HeightFile, KnowsTheLineOfEachSample) {
  const HeightSamples samples = parsed("x,y,z,note\n\n1,2,3,\"two\nlines\"\n4,5,6,\n");
  EXPECT_EQ(samples.points.at(0).line, 3);
  EXPECT_EQ(samples.points.at(1).line, 5);
  EXPECT_EQ(samples.file, "site.csv");
  EXPECT_TRUE(samples.warnings.empty());
}

TEST(HeightFile, TakesColumnsByNameOrNumber) {
  const std::string text = "Top (m),a,b,Bottom\n9,1500.5,-2,3.25\n8,4,5.125,6\n";
  EXPECT_EQ(points_in(text, {{"A", "b", "bottom"}}), two_points);
  EXPECT_EQ(points_in(text, {{"2", "3", "4"}}), two_points);
  EXPECT_EQ(points_in(text, {{"a", "3", "top"}})[1], Point(4, 5.125, 8));
  EXPECT_THAT(fault_in(text, {{"a", "b", "depth"}}),
              AllOf(HasSubstr("\"depth\""), HasSubstr("\"Bottom\"")));
  EXPECT_THAT(fault_in(text, {{"1", "2", "5"}}), HasSubstr("no column \"5\""));
  EXPECT_THAT(fault_in(text, {{"a", "2", "b"}}), HasSubstr("different"));
}

TEST(HeightFile, SaysWhatItChoseOrPassedOver) {
  EXPECT_THAT(warnings_of("1 5 6 7\n2 8 9 10\n"), HasSubstr("columns 2, 3 and 4"));
  EXPECT_THAT(warnings_of("lat,lon,alt\n50,8,100\n"), HasSubstr("longitude"));
  EXPECT_THAT(warnings_of("1\t2\t3,125\n"), HasSubstr("decimal commas"));
  const std::string gaps =
      "id,x,y,z\n1,1500.5,-2,3.25\n2,7,8,NA\n3,7,9,\n4,7,7,-9999\n5,4,5.125,6\nTotal,1,2,3\nEnd\n";
  EXPECT_EQ(points_in(gaps), two_points);
  EXPECT_THAT(warnings_of(gaps), HasSubstr("site.csv:3: passed over 5 lines"));
}

TEST(HeightFile, RefusesWhatItCannotReadSurely) {
  EXPECT_THAT(fault_in("1,2,3\n4,5,6\n7,8,9x\n"), HasSubstr("site.csv:3: \"9x\" in column 3"));
  EXPECT_THAT(fault_in("1,2,3x\n4,5,6\n"), HasSubstr("site.csv:1:"));
  EXPECT_THAT(fault_in("1,2,3\n4,5,6\n7,8"), HasSubstr("site.csv:3: this line has 2 fields"));
  EXPECT_THAT(fault_in("1,2,3\n4,5,6\n7,8,9,5\n"), HasSubstr("site.csv:3: this line has 4 fields"));
  EXPECT_THAT(fault_in("9 2 3 1\n4 5 6 1\n7 9 1\n"), HasSubstr("site.csv:3:"));
  EXPECT_THAT(fault_in("1.5;2,5;3\n1,234;5;6\n"),
              AllOf(HasSubstr("site.csv:2:"), HasSubstr("thousands")));
  EXPECT_THAT(fault_in("x,y,lead,zinc\n1,2,3,4\n"), HasSubstr("which column has the heights"));
  EXPECT_THAT(fault_in("x,y\n1,2\n"), HasSubstr("no line with three numbers"));
  EXPECT_THAT(fault_in("1,2,3\n#DIV/0!,5,6\n"), HasSubstr("site.csv:2:"));
  EXPECT_THAT(fault_in("id,x,y,z,q\n1,2,3,,4\n"), HasSubstr("no value"));
  EXPECT_THAT(fault_in("\n"), HasSubstr("empty"));
}

TEST(HeightFile, ReadsRealSurveys) {
  EXPECT_EQ(read_heights(sample("hills.csv")).name, "hills");
  SKIP_WITHOUT_CORPUS();
  const HeightSamples davis = read_heights(corpus_file("heights/davis_topo.csv"));
  EXPECT_EQ(davis.points.size(), 52U);
  EXPECT_EQ(davis.points[0].position, Point(0.3, 6.1, 870));
  EXPECT_EQ(read_heights(corpus_file("heights/meuse_elev.xyz")).points[0].position,
            Point(181072, 333611, 7.909));
  EXPECT_EQ(read_heights(corpus_file("heights/volcano_grid.xyz")).points.size(), 5307U);
}

}  // namespace
}  // namespace fairshell::test
