// First a cap is made at each site: an irregular vertex, or the centre of a face that is no quad.
// That fixes how many rings of bicubics lie round it. The faces at a site are then subdivided down
// to their caps, and every other face only as far as its creases demand, which is mostly not at
// all.
#include "fairshell/methods/catmull_clark/conversion/limit_surface.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "fairshell/methods/catmull_clark/conversion/cap.hpp"
#include "fairshell/methods/catmull_clark/conversion/sharpen.hpp"
#include "fairshell/methods/catmull_clark/conversion/sites.hpp"
#include "fairshell/methods/catmull_clark/conversion/tiling.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/support/batches.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/prefault.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Twenty times a kernel's tolerance, unless the whole model is tiny; and long enough that rounding
/// does not turn normals by 1e-8.
double shortest_side(double diagonal) {
  constexpr double clear_of_kernel = 2e-6;
  constexpr double share_of_tiny_model = 1e-5;
  constexpr double share_for_normals = 1e-7;
  return std::max(share_for_normals * diagonal,
                  std::min(clear_of_kernel, share_of_tiny_model * diagonal));
}

/// Of the shortest side. Smaller distances are rounding error.
constexpr double noise_share = 1e-6;
/// The first batches of caps are small, so that the worst distance is soon known.
constexpr BatchSizes cap_batches{4, 2048};
/// About what a piece takes of the heap: a little more than a bicubic, and less than a biquartic.
constexpr std::size_t piece_bytes = sizeof(Piece) + 20 * sizeof(Point);
/// About what the tables over the cage take for each face, with the surface's copy of the topology.
constexpr std::size_t face_table_bytes = 240;

/// After this many halvings a cap is smaller than the reach of a fold, so more would not help.
constexpr int most_unfolding_steps = 3;

class Converter {
 public:
  /// `shifts` is empty, or says how much of the tolerance is used up at each vertex.
  Converter(const ExactLimit& limit, const ConversionOptions& options,
            IdVector<VertexId, double> shifts)
      : limit_(limit),
        cage_(limit.cage()),
        topology_(cage_.topology),
        tolerance_(options.tolerance),
        shifts_(std::move(shifts)),
        plain_(plain_vertices(topology_, limit.sharpness())),
        sites_(limit, plain_),
        surroundings_(topology_.face_count()) {
    result_.surface = PatchSurface(topology_, cage_.provenance);
    result_.surface.continuity = options.continuity;
    check_cap_pieces();
    for (const ChartPoint& at : options.exact_points) sites_.keep_exact(at);
  }

  /// Caps come first, so that the other faces can reuse their memory.
  LimitPatches convert(const Progress& progress) {
    const std::vector<FaceId> capped = sites_.faces_at(sites_.all.ids());
    parallel_for(
        capped, [&](FaceId f) { surroundings_[f] = limit_.around(f); }, 32);
    make_caps(progress.part(0.1, 0.7));
    tile(capped, 16, progress.part(0.7, 0.85), [&](FaceId f) { tile_capped(f); });
    set_joins();
    for (const Site& site : sites_.all) note_singularity(site);
    if (result_.surface.continuity == Continuity::g2) shrink_folded_caps(capped);
    sites_.all = IdVector<SiteId, Site>();
    surroundings_ = IdVector<FaceId, Surroundings>();
    tile(topology_.faces(), 256, progress.part(0.85, 1), [&](FaceId f) { tile_uncapped(f); });
    return std::move(result_);
  }

 private:
  void check_cap_pieces() const {
    // The limit is one of memory, and a piece of a G2 cap takes as much as three others.
    const int weight = result_.surface.continuity == Continuity::g2 ? 3 : 1;
    long long cap_pieces = 0;
    for (const Site& site : sites_.all)
      cap_pieces += 4 * weight * static_cast<long long>(site.sectors[0].size());
    limits::patches.check(cap_pieces, "the surface");
  }

  /// Calls tile_face() for those of the faces that lack pieces, until the surface has too many.
  template <class Faces, class TileFace>
  void tile(const Faces& faces, int block_size, const Progress& progress,
            const TileFace& tile_face) {
    const int batch_size = blocks_per_batch * block_size;
    const auto tile_block = [&](int first, int last) {
      double count = 0;
      for (int i = first; i < last; ++i) {
        if (cage_.holes[faces[i]] || piece_count(faces[i]) > 0) continue;
        tile_face(faces[i]);
        const std::size_t made = piece_count(faces[i]);
        prefault_after(made * piece_bytes);
        count += static_cast<double>(made);
      }
      return count;
    };
    in_batches(static_cast<int>(faces.size()), {batch_size}, progress, [&](int start, int end) {
      piece_count_ += parallel_sum(end - start, block_size, [&](int first, int last) {
        return tile_block(start + first, start + last);
      });
      limits::patches.check(static_cast<long long>(piece_count_), "the surface");
    });
  }

  std::size_t piece_count(FaceId f) const {
    std::size_t count = 0;
    for (const ChartId chart : limit_.charts().of(f)) count += result_.surface.pieces[chart].size();
    return count;
  }

  void tile_uncapped(FaceId f) {
    std::vector<Piece>& pieces = result_.surface.pieces[limit_.charts().of(f)[0]];
    const FaceList::Loop loop = topology_.vertices(f);
    if (std::all_of(loop.begin(), loop.end(), [&](VertexId v) { return plain_[v]; })) {
      pieces = tile_spline(plain_quad(topology_, f), cage_.points);
    } else if (const auto quad = spline_quad(topology_, limit_.sharpness(), f)) {
      pieces = tile_spline(*quad, cage_.points);
    } else {
      pieces = tile_chart(LocalCage(limit_.around(f), cage_.points), {});
    }
  }

  /// Each batch need only measure the caps that are worse than all before it.
  void make_caps(const Progress& progress) {
    const double shortest = shortest_side(cage_.diagonal());
    in_batches(sites_.all.count(), cap_batches, progress, [&](int first, int last) {
      const IdRange<SiteId> batch(first, last);
      parallel_for(
          batch,
          [&](SiteId site) {
            if (!make_cap_at(sites_.all[site], shortest)) refuse(sites_.all[site], shortest);
          },
          1);
      for (const SiteId site : batch) note_distance(sites_.all[site]);
    });
  }

  void note_distance(const Site& site) {
    if (site.cap.distance == 0) return;
    result_.max_deviation = std::max(result_.max_deviation, site.cap.distance + shift_at(site));
  }

  double shift_at(const Site& site) const {
    return shifts_.contains(site.vertex) ? shifts_[site.vertex] : 0;
  }

  /// False if its demands cannot be met, which leaves the site as it was.
  bool make_cap_at(Site& site, double shortest) {
    CapSite quads;
    if (site.vertex.valid()) {
      quads.rule = final_rule(topology_, limit_.sharpness(), site.vertex);
      quads.on_boundary = topology_.is_boundary(site.vertex);
    }
    for (const std::vector<HalfedgeId>& sector : site.sectors) {
      quads.sectors.emplace_back().reserve(sector.size());
      for (const HalfedgeId h : sector) {
        LocalCage quad =
            LocalCage(surroundings_[topology_.face(h)], cage_.points).child(topology_.side(h));
        quads.sectors.back().push_back(site.vertex.valid() ? std::move(quad) : quad.child(2));
      }
    }
    const double noise = noise_share * shortest;
    const double most = tolerance_ - shift_at(site);
    const double least = std::min(std::max(result_.max_deviation - shift_at(site), noise), most);
    std::optional<Cap> cap =
        make_cap(std::move(quads),
                 {{least, most}, site.least_depth, shortest, result_.surface.continuity}, tables_);
    if (!cap) return false;
    site.cap = std::move(*cap);
    for (const SectorCap& sector : site.cap.sectors)
      prefault_after(sector.nets.size() * sizeof(g1::Net));
    return true;
  }

  [[noreturn]] void refuse(const Site& site, double shortest) const {
    const std::string place = site.vertex.valid() ? cage_.describe(site.vertex)
                                                  : "the centre of " + cage_.describe(site.face);
    throw Error(ErrorCode::tolerance_not_met,
                "the tolerance " + to_text(tolerance_) + " cannot be met at " + place +
                    " without patches narrower than " + to_text(shortest) +
                    "; use a larger tolerance" +
                    (site.least_depth > 0 ? ", or move the constraint near it further away" : ""));
  }

  void tile_capped(FaceId f) {
    const LocalCage face(surroundings_[f], cage_.points);
    const IdRange<ChartId> charts = limit_.charts().of(f);
    for (int i = 0; i < charts.size(); ++i) {
      std::array<CornerCap, 4> caps;
      for (int corner = 0; corner < 4; ++corner) caps[corner] = sites_.cap_at(charts[i], corner);
      result_.surface.pieces[charts[i]] =
          charts.size() == 1 ? tile_chart(face, caps) : tile_chart(face.child(i), caps);
    }
  }

  /// A G2 cap bends a little more than the limit in places, which can tip a tight bend into a fold.
  /// A smaller cap is nearer to the limit.
  void shrink_folded_caps(std::vector<FaceId> faces) {
    const double shortest = shortest_side(cage_.diagonal());
    for (int step = 0; step < most_unfolding_steps && !faces.empty(); ++step) {
      std::vector<SiteId> folded;
      for (const ChartFold& fold : find_folds(result_.surface, faces)) {
        const std::array<double, 4> distances = distances_from_corners(fold.at);
        for (int corner = 0; corner < 4; ++corner) {
          const CornerCap cap = sites_.cap_at(fold.at.chart, corner);
          if (cap.sector == nullptr || cap.sector->g2_nets.empty()) continue;
          if (distances[corner] <= std::ldexp(1, -cap.depth) + fold_reach)
            folded.push_back(sites_.site_at(fold.at.chart, corner));
        }
      }
      sort_unique(folded);
      for (const SiteId id : folded) {
        sites_.all[id].least_depth = sites_.all[id].cap.depth + 1;
        if (make_cap_at(sites_.all[id], shortest)) note_distance(sites_.all[id]);
      }
      faces = sites_.faces_at(folded);
      for (const FaceId f : faces) {
        if (!cage_.holes[f]) tile_capped(f);
      }
    }
  }

  void set_joins() {
    IdVector<EdgeId, Join>& joins = result_.surface.joins;
    for (const EdgeId e : topology_.edges()) {
      joins[e] = is_infinite(limit_.sharpness().edges[e]) ? Join::sharp : Join::parametric;
    }
    // The charts of other polygons are half as large as a quad's.
    for (const FaceId f : topology_.faces()) {
      if (topology_.side_count(f) == 4) continue;
      for (const HalfedgeId h : topology_.halfedges(f)) {
        Join& join = joins[topology_.edge(h)];
        if (join != Join::sharp && topology_.side_count(topology_.face(topology_.twin(h))) == 4) {
          join = Join::tangent;
        }
      }
    }
    for (const Site& site : sites_.all) {
      for (std::size_t s = 0; site.vertex.valid() && s < site.sectors.size(); ++s) {
        for (const HalfedgeId h : site.sectors[s]) {
          Join& join = joins[topology_.edge(h)];
          join = std::min(join, site.cap.sectors[s].inner_join);
        }
      }
    }
  }

  void note_singularity(const Site& site) {
    if (!site.vertex.valid()) return;
    const Cap& cap = site.cap;
    if (cap.is_degenerate || !cap.limit_has_tangent_plane) {
      result_.surface.singular_vertices.push_back(site.vertex);
    }
    const VertexId input = cage_.provenance.input_vertex[site.vertex];
    if (!cap.limit_has_tangent_plane && input.valid()) {
      result_.singular_points.push_back({input, cap.limit_point});
    }
    if (result_.surface.continuity == Continuity::g2 &&
        std::any_of(cap.sectors.begin(), cap.sectors.end(), std::mem_fn(&SectorCap::is_only_g1))) {
      result_.surface.g1_vertices.push_back(site.vertex);
      result_.g1_points.push_back({input, cap.limit_point});
    }
  }

  const ExactLimit& limit_;
  const Cage& cage_;
  const Topology& topology_;
  double tolerance_;
  IdVector<VertexId, double> shifts_;
  IdVector<VertexId, bool> plain_;
  Sites sites_;
  IdVector<FaceId, Surroundings> surroundings_;
  CapTables tables_;
  double piece_count_ = 0;
  LimitPatches result_;
};

}  // namespace

LimitPatches convert_to_patches(const Cage& control, const ConversionOptions& options,
                                const Progress& progress) {
  const auto convert = [&](const ExactLimit& limit, IdVector<VertexId, double> shifts) {
    return Converter(limit, options, std::move(shifts)).convert(progress);
  };
  const PrefaultedHeap heap(face_table_bytes * control.topology.face_count());
  const ExactLimit limit(control);
  std::optional<SharpenedCage> sharpened;
  if (options.creases == SemiSharpCreases::sharpen) {
    sharpened = sharpen_creases(limit, options.tolerance);
  }
  if (!sharpened) return convert(limit, {});

  LimitPatches conversion = convert(ExactLimit(sharpened->cage), std::move(sharpened->shifts));
  conversion.sharpened_edges = sharpened->edge_count;
  conversion.max_deviation = std::max(conversion.max_deviation, sharpened->max_deviation);
  return conversion;
}

}  // namespace fairshell
