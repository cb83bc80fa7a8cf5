#include "draw/conversion.hpp"

#include <DBRep.hxx>
#include <Draw.hxx>
#include <Draw_ProgressIndicator.hxx>

#include "commands/values.hpp"

namespace fairshell {

MakeShape& Conversion::restored_maker() {
  if (!maker) {
    for (const Step& step : steps) {
      step(*this);
      maker->Build();
    }
  }
  return *maker;
}

MadeShape::MadeShape(const TopoDS_Shape& shape, ShapeFacts known,
                     std::shared_ptr<Conversion> origin)
    : DBRep_DrawableShape(shape, Draw_vert, Draw_jaune, Draw_rouge, Draw_bleu,
                          DBRep::Parameters().Size, DBRep::NbIsos(), DBRep::Discretisation()),
      facts(std::move(known)),
      conversion(std::move(origin)) {}

const MadeShape* MadeShape::find(const std::string& variable) {
  return dynamic_cast<const MadeShape*>(Draw::GetExisting(variable.c_str()).get());
}

void build_in_draw(Draw_Interpretor& draw, ShapeMaker& maker) {
  const Handle(Draw_ProgressIndicator) indicator = new Draw_ProgressIndicator(draw);
  maker.Build(indicator->Start());
  if (maker.Failure()) throw Error(*maker.Failure());
}

void set_variable(const std::string& variable, const Handle(Draw_Drawable3D) & value) {
  Draw::Set(variable.c_str(), value);
  if (Draw::GetExisting(variable.c_str()) != value)
    reject("cannot set the variable '" + variable + "'");
}

}  // namespace fairshell
