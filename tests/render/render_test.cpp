#include "fairshell/render/render.hpp"

#include <set>

#include <gmock/gmock.h>
#include <png.h>

#include "fairshell/render/legend.hpp"
#include "fairshell/render/lettering.hpp"
#include "fairshell/render/surface_scene.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"
#include "quality/made_surfaces.hpp"
#include "render/pixels.hpp"
#include "support/errors.hpp"

namespace fairshell::test {
namespace {

using ::testing::HasSubstr;

RenderOptions small(Style style = Style::shaded, View view = {0, 90}) {
  RenderOptions options;
  options.style = style;
  options.width = options.height = 100;
  options.view = view;
  return options;
}

/// Over [-1, 1]², with these curvatures at its middle.
PatchSurface dome(double along_x, double along_y, int levels = 0) {
  return sheets({biquartic([=](double u, double v) {
                  const double x = 2 * u - 1;
                  const double y = 2 * v - 1;
                  return Point(x, y, -(along_x * x * x + along_y * y * y) / 2);
                })},
                levels);
}

Image picture(const PatchSurface& surface, const RenderOptions& options) {
  return render(surface_scene(surface, options), options);
}

int differing(const Image& a, const Image& b, int by) {
  int count = 0;
  for (std::size_t k = 0; k < a.pixels.size(); ++k) {
    count += std::abs(a.pixels[k][1] - b.pixels[k][1]) > by ? 1 : 0;
  }
  return count;
}

TEST(Render, CoversTheSubjectAndTellsItsBackFromItsFront) {
  const PatchSurface surface = dome(0.5, 0.2);
  const Image above = picture(surface, small());
  EXPECT_EQ(count_pixels(above, is_back), 0);
  EXPECT_NEAR(count_pixels(above, is_glaze), 86 * 86, 200);
  EXPECT_EQ(above.at(0, 0), (Image::Pixel{255, 255, 255}));
  EXPECT_NEAR(count_pixels(picture(surface, small(Style::shaded, {0, -90})), is_back), 86 * 86,
              400);
}

TEST(Render, ShowsNeitherCracksNorFacetsBetweenPieces) {
  for (const Style style : {Style::isophotes, Style::zebra, Style::curvature}) {
    RenderOptions options = small(style, {25, 60});
    options.stripes = 3;
    options.focus = Focus{Point::Zero(), 0.5};
    const int limit = style == Style::curvature ? 0 : 10;
    EXPECT_LE(differing(picture(dome(1, -0.4), options), picture(dome(1, -0.4, 5), options), 60),
              limit);
  }
}

TEST(Render, DrawsZebraStripesWhereTheNormalsPutThem) {
  RenderOptions options = small(Style::zebra);
  options.stripes = 4;
  options.focus = Focus{Point::Zero(), 1};
  const Image image = picture(dome(0, 0.8), options);
  std::set<int> greys;
  for (int row = 0; row < 100; ++row) {
    const double ray_elevation = 2 * std::atan(0.8 * (49.5 - row) / 50);
    const double wave = std::cos(8 * ray_elevation);
    const int grey = image.at(50, row)[0];
    EXPECT_TRUE(std::abs(wave) < 0.2 || (wave > 0 ? grey > 200 : grey < 60)) << row;
    if (grey > 60 && grey < 220) greys.insert(grey);
  }
  EXPECT_FALSE(greys.empty()) << "the stripes' edges are not antialiased";
}

TEST(Render, ColoursCurvatureOnALabelledScale) {
  const PatchSurface surface = dome(0.6, -0.2);
  RenderOptions options = small(Style::curvature);
  const Curvatures middle = surface_scene(surface, options).curvatures({0, 0.5, 0.5});
  EXPECT_NEAR(middle.mean, 0.2, 1e-12);
  EXPECT_NEAR(middle.gaussian, -0.12, 1e-12);

  options.curvature_range = 0.1;
  const Image mean = picture(surface, options);
  EXPECT_EQ(mean.at(50, 43), (Image::Pixel{0xae, 0x1c, 0x2c}));
  options.curvature = CurvatureKind::gaussian;
  EXPECT_EQ(picture(surface, options).at(50, 43), (Image::Pixel{0x23, 0x40, 0x8e}));
  EXPECT_GT(mean.at(78, 92)[0], mean.at(78, 92)[2] + 50);
  EXPECT_GT(mean.at(22, 92)[2], mean.at(22, 92)[0] + 50);

  EXPECT_DOUBLE_EQ(round_range(std::vector<double>(50, 0.034), 1e-5), 0.04);
  EXPECT_DOUBLE_EQ(round_range({}, 2), 2);
  for (const char c : std::string("0123456789.-+eMeanGaussiancurvature")) {
    EXPECT_FALSE(lettering({&c, 1}, 0, 0, 10, Colour::Zero()).empty()) << c;
  }
}

TEST(Render, PutsTheChosenAxisUp) {
  for (const Axis up : {Axis::x, Axis::y, Axis::z}) {
    RenderOptions options = small(Style::zebra, {20, 0});
    options.up = up;
    const Eigen::Affine3d stretch(
        Eigen::Scaling(Vector(Vector::Ones() + 5 * Vector::Unit(static_cast<int>(up)))));
    const Image image = picture(faceted(transformed(cube(), stretch)), options);
    EXPECT_LT(image.at(50, 10)[0], 250);
    EXPECT_EQ(image.at(30, 50)[0], 255);
  }
}

TEST(Render, MarksEdgesTheCageAndFaults) {
  const PatchSurface surface = dome(0, 0, 1);
  RenderOptions options = small();
  options.width = options.height = 201;
  const auto green = [&](const Scene& scene, int column, int row) {
    return render(scene, options).at(column, row)[1];
  };
  const int plain = green(surface_scene(surface, options), 100, 50);
  EXPECT_LT(green(surface_scene(surface, options, Layout::bezier), 100, 50), plain - 30);
  EXPECT_EQ(green(surface_scene(surface, options, Layout::quad), 100, 50), plain);

  const Cage cage =
      cage_of(transformed(grid(2, 2), Eigen::Affine3d(Eigen::Translation3d(-1, -1, -0.2))));
  Scene marked = surface_scene(surface, options);
  add_cage(marked, cage);
  Report report;
  report.folds.push_back({FaceId(0), Point(0.5, 0.5, -5)});
  add_faults(marked, report);
  const Image image = render(marked, options);
  EXPECT_LT(image.at(100, 50)[1], plain - 15);
  EXPECT_GT(image.at(143 + 8, 57)[0], image.at(143 + 8, 57)[2] + 40);
  EXPECT_LT(green(cage_scene(cage), 100, 50), green(cage_scene(cage), 110, 50) - 50);
}

TEST(Render, OutlinesOnlyTheFacesOfAPackedLayout) {
  PatchSurface surface = faceted(grid(3, 2));
  for (const EdgeId e : surface.topology.edges()) {
    if (!surface.topology.is_boundary(e)) surface.joins[e] = Join::parametric;
  }
  EXPECT_EQ(surface_scene(surface, small(), Layout::quad).strokes.size(), 24U);
  EXPECT_EQ(surface_scene(surface, small(), Layout::packed).strokes.size(), 10U);
}

TEST(Render, IsTheSameAtAnyScaleAndThreadCount) {
  const RenderOptions options = small(Style::shaded, {});
  Image alone;
  with_threads(1, [&] { alone = picture(faceted(torus()), options); });
  EXPECT_EQ(picture(faceted(torus()), options).pixels, alone.pixels);
  for (const double scale : {1e-30, 1e30}) {
    const Mesh scaled = transformed(torus(), Eigen::Affine3d(Eigen::Scaling(scale)));
    EXPECT_LT(differing(picture(faceted(scaled), options), alone, 12), 20);
  }
}

TEST(Render, WritesAPngThatReadsBack) {
  RenderOptions options = small(Style::isophotes);
  options.width = 37;
  const Image image = picture(dome(1, 1), options);
  const std::string bytes = to_png(image);
  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  ASSERT_NE(png_image_begin_read_from_memory(&header, bytes.data(), bytes.size()), 0);
  ASSERT_EQ(header.width * 1000 + header.height, 37'100U);
  std::vector<Image::Pixel> pixels(3700);
  ASSERT_NE(png_image_finish_read(&header, nullptr, pixels.data(), 0, nullptr), 0);
  EXPECT_EQ(pixels, image.pixels);
}

TEST(Render, RefusesWhatCannotBeDrawnAndDrawsNothingAsWhite) {
  const auto refusal = [](const auto& spoil) {
    RenderOptions options = small();
    spoil(options);
    return error_message(ErrorCode::invalid_option, [&] { picture(dome(1, 1), options); });
  };
  EXPECT_THAT(refusal([](RenderOptions& o) { o.width = 0; }), HasSubstr("16 to 16384"));
  EXPECT_THAT(refusal([](RenderOptions& o) { o.view.elevation = NAN; }), HasSubstr("elevation"));
  EXPECT_THAT(refusal([](RenderOptions& o) {
                o.focus = Focus{Point::Zero(), 0};
              }),
              HasSubstr("radius"));
  EXPECT_THAT(refusal([](RenderOptions& o) { o.curvature_range = -1; }), HasSubstr("range"));
  EXPECT_EQ(count_pixels(render({}, small()), [](int r, int g, int b) { return r + g + b < 765; }),
            0);
}

}  // namespace
}  // namespace fairshell::test
