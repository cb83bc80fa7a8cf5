#include "commands/option_flags.hpp"

#include <algorithm>

#include "commands/fit_flags.hpp"
#include "fairshell/files.hpp"
#include "fairshell/pipeline/methods.hpp"

namespace fairshell {

const Choices<Method> method_choices = [] {
  Choices<Method> choices;
  for (const MethodDescription* method : all_methods())
    choices.push_back({method->name, method->id});
  return choices;
}();
const Choices<Layout> layout_choices = {{"bezier", Layout::bezier},
                                        {"quad", Layout::quad},
                                        {"packed", Layout::packed},
                                        {"cad", Layout::cad}};
const Choices<Unit> unit_choices = {
    {"mm", Unit::millimetre}, {"cm", Unit::centimetre}, {"m", Unit::metre}, {"in", Unit::inch}};
const Choices<ThinPlateScheme> scheme_choices = {{"exact", ThinPlateScheme::exact},
                                                 {"local", ThinPlateScheme::local},
                                                 {"local-wide", ThinPlateScheme::local_wide}};

namespace {

Freedoms read_freedoms(const std::string& text) {
  if (text == "all") return {};
  Freedoms freedoms{false, false, false, false};
  if (text == "none") return freedoms;
  const Choices<bool Freedoms::*> kinds = {{"vertex", &Freedoms::vertex},
                                           {"twist", &Freedoms::twist},
                                           {"edge", &Freedoms::edge},
                                           {"face", &Freedoms::face}};
  for (const std::string& item : list_items(text)) freedoms.*read_choice(item, kinds) = true;
  return freedoms;
}

std::vector<SurfaceSettings::NumberRange> read_ranges(const std::string& text) {
  std::vector<SurfaceSettings::NumberRange> ranges;
  for (const std::string& item : list_items(text)) {
    const std::size_t dash = item.find('-', 1);
    const int first = read_integer(item.substr(0, dash), 0);
    ranges.push_back(
        {first, dash == std::string::npos ? first : read_integer(item.substr(dash + 1), first)});
  }
  return ranges;
}

Objection needs_method_for_g2(const Options& options) {
  const Objection wrong_method =
      needs_method(options, methods_that([](const MethodDescription& method) {
                     return method.best_continuity == Continuity::g2;
                   }));
  return [&options, wrong_method] {
    const std::string reason = options.continuity == Continuity::g2 ? wrong_method() : "";
    return reason.empty() ? reason : "g2 " + reason;
  };
}

FlagGroup method_flags(SurfaceSettings& settings) {
  Options& options = settings.options;
  return {
      "Surface",
      {choice_flag("method",
                   "g1 (the default) makes biquartic patches through the vertices. limit makes the "
                   "Catmull-Clark surface that a modelling program shows. fair, similar and direct "
                   "make Catmull-Clark surfaces through the vertices. thin-plate is for a "
                   "rectangular grid. fit is for dense triangles, as in the command of that name.",
                   options.method, method_choices),
       choice_flag("faces",
                   "What one face covers: a polynomial piece (the default), a quad of the mesh, or "
                   "a block of quads. cad suits CAD programs best: it has light blocks, one plane "
                   "for each flat region, and lines for straight edges.",
                   options.layout, layout_choices),
       tolerance_flag(options.tolerance),
       continuity_flag(options.continuity).unless(needs_method_for_g2(options)),
       fill_holes_flag(options.fit).unless(needs_method(options, {Method::fit})),
       switch_flag("normals", "Also interpolate the file's vertex normals.",
                   options.use_mesh_normals, true)
           .unless(needs_method(options, methods_that([](const MethodDescription& method) {
                                  return method.honours.vertex_normals;
                                }))),
       text_flag("constraints", "FILE", "Normals, positions, creases and cuts, as JSON.",
                 settings.constraints_file),
       switch_flag("keep-folds", "Only report folds, and leave each method's result as it is.",
                   options.folds, FoldPolicy::keep),
       switch_flag("check-intersections", "Also look for parts that pass through one another.",
                   options.check_intersections, true),
       threads_flag(options.threads)}};
}

FlagGroup energy_flags(Options& options) {
  const Objection g1_only = needs_method(options, {Method::g1});
  const auto read_membrane = [&options](const std::string& text) {
    options.g1.membrane = options.fair.membrane = read_number(text, not_negative);
  };
  // Whoever sets one of the paper's options, even to its default, asks for the paper's energy.
  const auto of_the_paper = [&options](Flag flag) {
    flag.read = [&options, read = flag.read](const std::string& text) {
      read(text);
      if (options.g1.fairing == Fairing::automatic) options.g1.fairing = Fairing::parametric;
    };
    return flag;
  };
  const auto read_optimised = [&options](const std::string& text) {
    options.g1.optimised = read_freedoms(text);
  };
  const Choices<Weighting> weightings{{"length", Weighting::length},
                                      {"uniform", Weighting::uniform}};
  const Choices<Fairing> fairings{{"auto", Fairing::automatic},
                                  {"geometric", Fairing::geometric},
                                  {"parametric", Fairing::parametric}};
  return {
      "Methods g1 and fair",
      {choice_flag("fairing",
                   "g1: geometric evens out the curvature, whatever the shapes of the quads. "
                   "parametric is the published energy. auto, the default, is geometric where the "
                   "mesh is fine enough, unless one of the next four options is given.",
                   options.g1.fairing, fairings)
           .unless(g1_only),
       of_the_paper(
           {"optimise", "KINDS",
            "g1: the degrees of freedom that minimise the energy: all (the default), none, or "
            "some of vertex,twist,edge,face.",
            read_optimised, g1_only}),
       of_the_paper(
           choice_flag(
               "weighting",
               "g1: weigh each quad's energy by its side lengths (the default), or as a unit "
               "square.",
               options.g1.weighting, weightings))
           .unless(g1_only),
       of_the_paper(number_flag("tension", "A",
                                "g1: scales the tangents that are not optimised. By default 1.",
                                options.g1.tension, positive))
           .unless(g1_only),
       of_the_paper({"membrane", "W", "The weight of the stretching energy. By default 0.",
                     read_membrane, needs_method(options, {Method::g1, Method::fair})}),
       number_flag("bending", "W", "fair: the weight of the bending energy. By default 1.",
                   options.fair.bending, not_negative)
           .unless(needs_method(options, {Method::fair}))}};
}

FlagGroup similar_flags(SurfaceSettings& settings) {
  SimilarOptions& similar = settings.options.similar;
  const Objection similar_only = needs_method(settings.options, {Method::similar});
  return {
      "Method similar",
      {text_flag("reference", "MESH", "A cage with the same faces, whose shape is imitated.",
                 settings.reference_file)
           .unless(similar_only),
       Flag{"max-iterations", "N",
            "Stop the solver early. The surface still passes through the vertices.",
            [&similar](const std::string& text) { similar.max_iterations = read_integer(text, 0); },
            similar_only}}};
}

FlagGroup thin_plate_flags(SurfaceSettings& settings) {
  const Objection thin_plate_only = needs_method(settings.options, {Method::thin_plate});
  return {"Method thin-plate",
          {scheme_flag(settings.options.thin_plate.scheme).unless(thin_plate_only),
           Flag{"region", "FACES",
                "The faces of a rectangular grid within the mesh, numbered as the file does: "
                "1-4,9-12.",
                [&settings](const std::string& text) { settings.region = read_ranges(text); },
                thin_plate_only}}};
}

Objection needs_format(const ExportSettings& settings, ShapeFormat format, const char* name) {
  return [&settings, format, name]() -> std::string {
    const bool written =
        std::any_of(settings.files.begin(), settings.files.end(),
                    [&](const std::string& file) { return shape_format(file) == format; });
    return written ? "" : std::string("has no effect, since no ") + name + " file is written";
  };
}

}  // namespace

Objection needs_method(const Options& options, const std::vector<Method>& methods) {
  return [&options, methods]() -> std::string {
    std::vector<std::string> names;
    for (const Method method : methods) {
      if (method == options.method) return "";
      names.push_back(name_of(method, method_choices));
    }
    return "is for --method " + alternatives(names) + ", not " +
           name_of(options.method, method_choices);
  };
}

Options SurfaceSettings::options_for(const Mesh& mesh) const {
  Options result = options;
  if (!constraints_file.empty()) result.constraints = read_constraints(constraints_file, mesh);
  if (!reference_file.empty()) {
    result.similar.reference = std::make_shared<const Mesh>(read_mesh(reference_file));
  }
  const int last_face = mesh.first_number + mesh.faces.count() - 1;
  for (const auto [first, last] : region) {
    if (first < mesh.first_number || last > last_face) {
      reject("--region: the mesh's faces are numbered from " + std::to_string(mesh.first_number) +
             " to " + std::to_string(last_face));
    }
    for (int n = first; n <= last; ++n)
      result.thin_plate.region.emplace_back(n - mesh.first_number);
  }
  return result;
}

std::vector<FlagGroup> surface_flags(SurfaceSettings& settings) {
  Options& options = settings.options;
  return {method_flags(settings), crease_flags(options.creases), repair_flags(options.repair),
          energy_flags(options),  similar_flags(settings),       thin_plate_flags(settings)};
}

FlagGroup repair_flags(RepairOptions& repair) {
  return {
      "Repair",
      {switch_flag("no-weld", "Leave open the seams whose vertices coincide.", repair.weld, false),
       number_flag("weld-tolerance", "D",
                   "How far apart such vertices may be. By default 1e-6 of the diagonal.",
                   repair.weld_tolerance, not_negative)
           .unless([&repair] { return repair.weld ? "" : "has no effect with --no-weld"; }),
       switch_flag("join-triangles", "Join pairs of triangles back into quads.",
                   repair.join_triangles, true)}};
}

FlagGroup crease_flags(CreaseOptions& creases) {
  return {"Sharp edges",
          {number_flag("crease-angle", "DEG", "Make edges sharper than this into creases.",
                       creases.angle, {0, 180, "an angle from 0 to 180 degrees"}),
           switch_flag("crease-normals", "Make creases where the file's normals are split.",
                       creases.from_normals, true),
           switch_flag("ignore-creases", "Ignore the file's own creases and corners.",
                       creases.from_tags, false),
           choice_flag("boundary",
                       "What becomes of a boundary vertex that has a single face. By default as "
                       "the file says, or else a corner.",
                       creases.boundary_rule,
                       Choices<BoundaryRule>{{"keep-corners", BoundaryRule::keep_corners},
                                             {"round-corners", BoundaryRule::round_corners}})}};
}

Flag scheme_flag(ThinPlateScheme& scheme) {
  return choice_flag("scheme",
                     "Subdivide by a sparse solve at each level (the default), or by fixed rules.",
                     scheme, scheme_choices);
}

Flag tolerance_flag(std::optional<double>& tolerance) {
  return number_flag("tolerance", "T",
                     "How far the faces may lie from the exact surface, in model units. By default "
                     "1e-4 of the bounding box's diagonal.",
                     tolerance, positive);
}

Flag continuity_flag(Continuity& continuity) {
  return choice_flag("continuity",
                     "g1 (the default) has a continuous tangent plane. g2 also has continuous "
                     "curvature at irregular vertices, and makes larger files.",
                     continuity,
                     Choices<Continuity>{{"g1", Continuity::g1}, {"g2", Continuity::g2}});
}

Flag threads_flag(int& threads) {
  return {"threads", "N", "Use at most this many threads. By default, or for 0, one for each core.",
          [&threads](const std::string& text) { threads = read_integer(text, 0, 4096); }};
}

Flag unit_flag(std::optional<Unit>& unit) {
  return choice_flag("unit", "What the numbers mean. By default as the input says, or else mm.",
                     unit, unit_choices);
}

std::vector<Flag> export_flags(ExportSettings& settings) {
  ExportOptions& options = settings.options;
  const Objection step_only = needs_format(settings, ShapeFormat::step, "STEP");
  return {unit_flag(settings.unit),
          text_flag("name", "NAME", "Write everything as one part of this name.", settings.name),
          choice_flag("step-schema", "By default ap214.", options.schema,
                      Choices<StepSchema>{{"ap203", StepSchema::ap203},
                                          {"ap214", StepSchema::ap214},
                                          {"ap242", StepSchema::ap242}})
              .unless(step_only),
          switch_flag("pcurves", "Also write to STEP each edge's curves in its faces' parameters.",
                      options.pcurves, true)
              .unless(step_only),
          number_flag("stl-deflection", "D",
                      "How far STL's triangles may lie from the surface. By default 5e-4 of the "
                      "diagonal.",
                      options.stl_deflection, positive)
              .unless(needs_format(settings, ShapeFormat::stl, "STL"))};
}

}  // namespace fairshell
