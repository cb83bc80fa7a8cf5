// A software rasteriser with deferred shading. Triangles leave only their sheet and parameters in a
// depth buffer, and each sample is then shaded with the true normal or curvature of the surface
// there, so no facets show. The picture is drawn in independent bands, in parallel.
#include "fairshell/render/render.hpp"

#include "fairshell/render/legend.hpp"
#include "fairshell/render/occlusion.hpp"
#include "fairshell/render/raster.hpp"
#include "fairshell/render/shading.hpp"
#include "fairshell/support/batches.hpp"

namespace fairshell {
namespace {

constexpr int samples_across = 3;
/// The picture is drawn in bands of this many rows, so that few samples are held at once.
constexpr int band_height = 8;
/// A picture of a usual size then reports its progress a few times.
constexpr int bands_per_batch = 32;
/// In radians across the picture. The curvature scale ends no lower, so that a plane looks flat and
/// does not show its rounding errors.
constexpr double least_turn_shown = 0.01;

/// Moves the scene's vertices into the picture.
Camera aim_at(Scene& scene, const RenderOptions& options) {
  const Eigen::Matrix3d rotation = view_rotation(options);
  Box turned;
  for (const Scene::Vertex& vertex : scene.vertices) turned.extend(rotation * vertex.position);
  for (const Scene::Stroke& stroke : scene.strokes) turned.extend(rotation * stroke.from);
  Camera camera = frame_subject(options, turned, options.has_scale() ? legend_height(options) : 0);
  for (Scene::Vertex& vertex : scene.vertices) vertex.position = camera.project(vertex.position);
  return camera;
}

Canvas preview_of(const Scene& scene, const RenderOptions& options) {
  const int spacing = std::max(2, std::max(options.width, options.height) / 300);
  Canvas canvas((options.width - 1) / spacing + 1, (options.height - 1) / spacing + 1, spacing, 0);
  for (const Scene::Triangle& triangle : scene.triangles) canvas.draw(scene, triangle);
  return canvas;
}

std::vector<Line> lines_of(const Scene& scene, const Camera& camera, const RenderOptions& options) {
  const double pen = std::max(0.7, std::max(options.width, options.height) / 1000.0);
  // Among stripes, a line must stand out from both dark and light.
  const bool striped = options.style == Style::zebra || options.style == Style::isophotes;
  const Colour edge = srgb(striped ? 0xe8590c : 0x12262e);
  const Colour cage = srgb(striped ? 0x9c36b5 : 0x3b3430);
  const Colour fault = srgb(0xf0142c);
  std::vector<Line> lines;
  for (const Scene::Stroke& stroke : scene.strokes) {
    const auto add = [&](double radius, const Colour& colour, double inner_radius = 0) {
      lines.push_back({camera.project(stroke.from), camera.project(stroke.to), radius * pen, colour,
                       stroke.show_through * camera.pixels_per_unit, inner_radius * pen});
    };
    switch (stroke.mark) {
      case Mark::face_edge:
        add(striped ? 1 : 0.6, edge);
        break;
      case Mark::cage_edge:
        add(0.8, cage);
        break;
      case Mark::cage_vertex:
        add(3, cage);
        break;
      case Mark::fault:
        add(13, fault, 9);
        break;
    }
  }
  return lines;
}

std::uint8_t encoded(double linear) {
  const double x = std::min(1.0, std::max(0.0, linear));
  return static_cast<std::uint8_t>(
      std::lround(255 * (x <= 0.0031308 ? 12.92 * x : 1.055 * std::pow(x, 1 / 2.4) - 0.055)));
}

class Painter {
 public:
  Painter(Scene scene, const RenderOptions& options)
      : scene_(std::move(scene)),
        options_(options),
        camera_(aim_at(scene_, options)),
        lines_(lines_of(scene_, camera_, options)),
        bands_((options.height - 1) / band_height + 1) {
    if (options.style == Style::shaded) {
      occlusion_.emplace(scene_, camera_, preview_of(scene_, options),
                         camera_.rotation.col(static_cast<int>(options.up)));
    } else if (options.has_scale()) {
      const std::optional<double> range =
          options.style == Style::distance ? options.distance_range : options.curvature_range;
      range_ = range ? *range : range_seen();
      const std::vector<Line> scale = legend(options, range_);
      lines_.insert(lines_.end(), scale.begin(), scale.end());
      footer_ = legend_height(options);
    }
    sort_into_bands();
  }

  int band_count() const { return static_cast<int>(bands_.size()); }

  void paint_band(int index, Image& image) const {
    const int bottom = index * band_height;
    const int rows = std::min(band_height, image.height - bottom);
    Canvas canvas(image.width * samples_across, rows * samples_across, 1.0 / samples_across,
                  bottom);
    for (const int k : bands_[index].triangles) canvas.draw(scene_, scene_.triangles[k]);
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < image.width; ++column) shade_pixel(canvas, column, row);
    }
    for (const int k : bands_[index].lines) canvas.draw(lines_[k]);
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < image.width; ++column) {
        Colour sum = Colour::Zero();
        for_samples(column, row, [&](int x, int y) { sum += canvas.at(x, y).colour.min(1); });
        sum /= samples_across * samples_across;
        image.at(column, image.height - 1 - bottom - row) = {encoded(sum[0]), encoded(sum[1]),
                                                             encoded(sum[2])};
      }
    }
  }

 private:
  struct Band {
    std::vector<int> triangles;
    std::vector<int> lines;
  };

  template <class Visit>
  static void for_samples(int column, int row, const Visit& visit) {
    for (int y = 0; y < samples_across; ++y) {
      for (int x = 0; x < samples_across; ++x)
        visit(column * samples_across + x, row * samples_across + y);
    }
  }

  void sort_into_bands() {
    const auto enter = [&](std::vector<int> Band::*list, std::size_t item,
                           std::pair<double, double> heights, double margin) {
      const IndexSpan span((heights.first - margin) / band_height - 1,
                           (heights.second + margin) / band_height, band_count());
      for (int k = span.first; k < span.last; ++k)
        (bands_[k].*list).push_back(static_cast<int>(item));
    };
    for (std::size_t k = 0; k < scene_.triangles.size(); ++k) {
      const auto y = [&](int corner) {
        return scene_.vertices[scene_.triangles[k].vertices[corner]].position.y();
      };
      enter(&Band::triangles, k, std::minmax({y(0), y(1), y(2)}), 0);
    }
    for (std::size_t k = 0; k < lines_.size(); ++k) {
      enter(&Band::lines, k, std::minmax({lines_[k].from.y(), lines_[k].to.y()}), lines_[k].radius);
    }
  }

  double value_at(const SheetPoint& at) const {
    if (options_.style == Style::distance) return scene_.distance(at);
    const Curvatures both = scene_.curvatures(at);
    return options_.curvature == CurvatureKind::mean ? both.mean : both.gaussian;
  }

  double range_seen() const {
    const Canvas preview = preview_of(scene_, options_);
    std::vector<double> magnitudes;
    for (int row = 0; row < preview.rows(); ++row) {
      for (int column = 0; column < preview.columns(); ++column) {
        const Sample& sample = preview.at(column, row);
        const double magnitude = sample.covered() ? std::abs(value_at(sample.at)) : NAN;
        if (std::isfinite(magnitude)) magnitudes.push_back(magnitude);
      }
    }
    if (options_.style == Style::distance) {
      // Rounding errors should not show.
      magnitudes.push_back(1e-9 * options_.width / camera_.pixels_per_unit);
      return round_range({}, *std::max_element(magnitudes.begin(), magnitudes.end()));
    }
    const double slight = least_turn_shown * camera_.pixels_per_unit / options_.width;
    return round_range(std::move(magnitudes),
                       options_.curvature == CurvatureKind::mean ? slight : slight * slight);
  }

  /// Shadows change slowly, so a pixel's samples share one for each sheet.
  void shade_pixel(Canvas& canvas, int column, int row) const {
    std::optional<int> lit_sheet;
    double light = 1;
    for_samples(column, row, [&](int x, int y) {
      Sample& sample = canvas.at(x, y);
      const Point position = canvas.position(x, y);
      if (position.y() < footer_) sample = {};
      const Vector normal =
          sample.covered() ? seen_normal(scene_, camera_, sample) : Vector::Zero();
      if (occlusion_ && lit_sheet != sample.at.sheet) {
        lit_sheet = sample.at.sheet;
        light = sample.covered() ? occlusion_->on_surface(position, normal)
                                 : occlusion_->on_floor(position);
      }
      sample.colour = sample.covered() ? colour_of(sample, normal, light) : Colour::Constant(light);
    });
  }

  Colour colour_of(const Sample& sample, const Vector& normal, double light) const {
    const Finish finish = scene_.finishes[sample.at.sheet];
    const Colour body = body_colour(finish, sample.from_behind);
    switch (options_.style) {
      case Style::shaded:
        return in_studio(body, finish, normal, light);
      case Style::isophotes:
        return with_isophotes(body, normal, options_.stripes);
      case Style::zebra:
        return with_zebra_stripes(sample.from_behind ? body : Colour::Ones(), normal,
                                  options_.stripes);
      case Style::curvature:
      case Style::distance:
        break;
    }
    const Colour colour = scale_colour(value_at(sample.at) / range_);
    return barely_shaded(colour * (sample.from_behind ? 0.4 : 1), normal);
  }

  Scene scene_;
  const RenderOptions& options_;
  Camera camera_;
  std::vector<Line> lines_;
  std::vector<Band> bands_;
  std::optional<Occlusion> occlusion_;
  double range_ = 1;
  double footer_ = 0;
};

}  // namespace

Image render(Scene scene, const RenderOptions& options, const Progress& progress) {
  check(options);
  if (options.style == Style::distance && !scene.distance) {
    throw Error(ErrorCode::invalid_option, "distances can be shown only on the surface of a mesh");
  }
  progress.report(0);
  const Painter painter(std::move(scene), options);
  Image image{options.width, options.height,
              std::vector<Image::Pixel>(options.width * options.height)};
  in_batches(
      painter.band_count(), {bands_per_batch}, progress.part(0.3, 1), [&](int first, int last) {
        parallel_for(
            IdRange<int>(first, last), [&](int band) { painter.paint_band(band, image); }, 1);
      });
  return image;
}

}  // namespace fairshell
