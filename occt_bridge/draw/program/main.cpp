// Open CASCADE's Draw Harness as a program, for systems that ship only its library. Debian 13 does:
// its occt-draw is a link to nothing.
#include <cstdlib>

#include <Draw.hxx>
#include <Draw_Main.hxx>

int main(int count, char** words) {
  // Draw looks for its scripts beside its own program, unless these say where they are.
  constexpr int keep_if_set = 0;
  setenv("CSF_OCCTResourcePath", FAIRSHELL_OCCT_RESOURCES, keep_if_set);
  setenv("DRAWHOME", FAIRSHELL_OCCT_RESOURCES "/DrawResources", keep_if_set);
  setenv("DRAWDEFAULT", FAIRSHELL_OCCT_RESOURCES "/DrawResources/DrawDefault", keep_if_set);
  return Draw_Main(count, words, [](Draw_Interpretor& draw) { Draw::Commands(draw); });
}
