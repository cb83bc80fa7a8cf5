#include "fairshell/render/image.hpp"

#include <png.h>

#include "fairshell/types.hpp"

namespace fairshell {

std::string to_png(const Image& image) {
  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  header.width = image.width;
  header.height = image.height;
  header.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&header, bytes.data(), &size, 0, image.pixels.data(), 0, nullptr) ==
      0) {
    throw Error(ErrorCode::unwritable_file,
                std::string("cannot encode the picture: ") + header.message);
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace fairshell
