#include "fairshell/io/scenes/xml_archive.hpp"

#include <exception>
#include <map>

#include <expat.h>
#include <minizip/unzip.h>

#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell {

struct ArchiveBytes {
  std::string_view bytes;
  std::size_t position = 0;
};

namespace {

/// A mesh in XML packs to between a fifth and a twentieth, and deflate can reach a thousandth.
constexpr long long most_unpacked_per_byte = 100;
constexpr long long harmless_unpacked_bytes = 32 << 20;

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

zlib_filefunc64_def memory_functions(ArchiveBytes& source) {
  zlib_filefunc64_def functions{};
  functions.opaque = &source;
  functions.zopen64_file = [](void* self, const void*, int) { return self; };
  functions.zread_file = [](void* self, void*, void* buffer, uLong size) -> uLong {
    auto& [bytes, position] = *static_cast<ArchiveBytes*>(self);
    const std::size_t count = bytes.copy(static_cast<char*>(buffer), size, position);
    position += count;
    return count;
  };
  functions.ztell64_file = [](void* self, void*) -> ZPOS64_T {
    return static_cast<ArchiveBytes*>(self)->position;
  };
  functions.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) -> long {
    auto& [bytes, position] = *static_cast<ArchiveBytes*>(self);
    if (origin != ZLIB_FILEFUNC_SEEK_SET)
      offset += origin == ZLIB_FILEFUNC_SEEK_CUR ? position : bytes.size();
    if (offset > bytes.size()) return -1;
    position = offset;
    return 0;
  };
  functions.zclose_file = functions.zerror_file = [](void*, void*) { return 0; };
  return functions;
}

/// Feeds expat, through which no exception may pass.
class XmlStream {
 public:
  XmlStream(std::string place, const std::function<void(const XmlElement&)>& visit)
      : place_(std::move(place)), visit_(visit), parser_(XML_ParserCreate(nullptr)) {
    if (parser_ == nullptr) throw std::bad_alloc();
    XML_SetUserData(parser_, this);
    XML_SetStartElementHandler(parser_, [](void* self, const char* name, const char** attributes) {
      static_cast<XmlStream*>(self)->start(name, attributes);
    });
    // 3MF forbids a document type, whose entities could multiply or name other files.
    XML_SetStartDoctypeDeclHandler(
        parser_, [](void* self, const char*, const char*, const char*, int) {
          XML_StopParser(static_cast<XmlStream*>(self)->parser_, XML_FALSE);
        });
  }
  XmlStream(const XmlStream&) = delete;
  XmlStream& operator=(const XmlStream&) = delete;
  ~XmlStream() { XML_ParserFree(parser_); }

  /// An empty block ends the text.
  void feed(const char* block, int size) {
    if (XML_Parse(parser_, block, size, size == 0 ? XML_TRUE : XML_FALSE) == XML_STATUS_OK) return;
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(parser_);
    throw Error(ErrorCode::malformed_file,
                place_ + ":" + std::to_string(line()) + ": the XML is damaged: " +
                    (error == XML_ERROR_ABORTED ? "it has a DOCTYPE" : XML_ErrorString(error)));
  }

 private:
  int line() const {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
    return static_cast<int>(XML_GetCurrentLineNumber64(parser_));
#else
    return static_cast<int>(XML_GetCurrentLineNumber(parser_));
#endif
  }

  void start(const char* name, const char** attributes) {
    try {
      if (!failure_) visit_({without_prefix(name), attributes, line()});
    } catch (...) {
      failure_ = std::current_exception();
      XML_StopParser(parser_, XML_FALSE);
    }
  }

  std::string place_;
  const std::function<void(const XmlElement&)>& visit_;
  XML_Parser parser_;
  std::exception_ptr failure_;
};

}  // namespace

std::optional<std::string_view> XmlElement::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == wanted) return pair[1];
  }
  return std::nullopt;
}

struct XmlArchive::State {
  struct Entry {
    unz64_file_pos position;
    ZPOS64_T size;
  };

  ~State() { unzClose(zip); }

  [[noreturn]] void fail(const std::string& fault) const {
    throw Error(ErrorCode::malformed_file, name + ": " + fault);
  }

  std::string name;
  ArchiveBytes source;
  unzFile zip = nullptr;
  /// By their names in lower case.
  std::map<std::string, Entry> entries;
  long long unpacked = 0;
};

XmlArchive::XmlArchive(std::string name, std::string_view bytes)
    : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.name = std::move(name);
  state.source.bytes = bytes;
  zlib_filefunc64_def functions = memory_functions(state.source);
  state.zip = unzOpen2_64("", &functions);
  if (state.zip == nullptr)
    state.fail("the archive has no directory; it was cut short, or is no 3MF");
  for (int status = unzGoToFirstFile(state.zip); status == UNZ_OK;
       status = unzGoToNextFile(state.zip)) {
    unz_file_info64 info{};
    std::string path(1 << 10, '\0');
    unzGetCurrentFileInfo64(state.zip, &info, path.data(), path.size(), nullptr, 0, nullptr, 0);
    path.resize(std::min<std::size_t>(path.size(), info.size_filename));
    State::Entry& entry = state.entries[lower_case(path)];
    entry.size = info.uncompressed_size;
    unzGetFilePos64(state.zip, &entry.position);
  }
}

XmlArchive::~XmlArchive() = default;

void XmlArchive::read(std::string_view entry, const std::function<void(const XmlElement&)>& visit) {
  State& state = *state_;
  if (starts_with(entry, "/")) entry.remove_prefix(1);
  const auto found = state.entries.find(lower_case(entry));
  if (found == state.entries.end())
    state.fail("the archive lacks " + excerpt(entry) + "; it is damaged, or is no 3MF");

  // minizip stops at the stated size, so that can be trusted.
  const long long plausible =
      harmless_unpacked_bytes +
      most_unpacked_per_byte * static_cast<long long>(state.source.bytes.size());
  const Limit limit{std::min(plausible, limits::file_bytes.most), "bytes when unpacked",
                    "no model of its size unpacks to so much"};
  state.unpacked += static_cast<long long>(std::min<ZPOS64_T>(found->second.size, limit.most + 1));
  limit.check(state.unpacked, state.name);

  const auto require = [&](bool holds) {
    if (!holds) state.fail("the archive is damaged or encrypted at " + excerpt(entry));
  };
  require(unzGoToFilePos64(state.zip, &found->second.position) == UNZ_OK &&
          unzOpenCurrentFile(state.zip) == UNZ_OK);
  XmlStream stream(state.name + ": " + excerpt(entry), visit);
  std::string block(1 << 20, '\0');
  for (int size = 1; size > 0;) {
    size = unzReadCurrentFile(state.zip, block.data(), block.size());
    require(size >= 0);
    stream.feed(block.data(), size);
  }
  require(unzCloseCurrentFile(state.zip) == UNZ_OK);
}

}  // namespace fairshell
