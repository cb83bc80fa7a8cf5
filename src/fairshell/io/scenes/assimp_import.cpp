// assimp's parsers trust their input: a damaged file can make them read out of bounds, recurse for
// ever or take all memory. So they run in a child process, with one importer and no file system but
// the bytes that they are handed. The child sends back plain numbers, which are checked here.
#include "fairshell/io/scenes/assimp_import.hpp"

#include <cstring>

#include <assimp/DefaultLogger.hpp>
#include <assimp/IOStream.hpp>
#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <assimp/config.h>
#include <assimp/importerdesc.h>

#include "fairshell/io/scenes/child_process.hpp"
#include "fairshell/io/scenes/packed_scene.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

/// Compressed arrays of a regular mesh unpack to some hundred times their size in assimp.
constexpr long long least_memory = 256LL << 20;
constexpr long long memory_per_byte = 500;
constexpr long long most_memory = 32LL << 30;
/// About twenty times what sound files take.
constexpr int least_seconds = 2;
constexpr long long bytes_per_second = 250'000;

class MemoryStream : public Assimp::IOStream {
 public:
  explicit MemoryStream(std::string_view bytes) : bytes_(bytes) {}

  size_t Read(void* buffer, size_t size, size_t count) override {
    if (size == 0) return 0;
    count = std::min(count, (bytes_.size() - position_) / size);
    position_ += bytes_.copy(static_cast<char*>(buffer), size * count, position_);
    return count;
  }
  aiReturn Seek(size_t offset, aiOrigin origin) override {
    const size_t start = origin == aiOrigin_SET   ? 0
                         : origin == aiOrigin_CUR ? position_
                                                  : bytes_.size();
    if (start + offset > bytes_.size()) return aiReturn_FAILURE;
    position_ = start + offset;
    return aiReturn_SUCCESS;
  }
  size_t Tell() const override { return position_; }
  size_t FileSize() const override { return bytes_.size(); }
  size_t Write(const void* /*buffer*/, size_t /*size*/, size_t /*count*/) override { return 0; }
  void Flush() override {}

 private:
  std::string_view bytes_;
  size_t position_ = 0;
};

class MemoryFileSystem : public Assimp::IOSystem {
 public:
  explicit MemoryFileSystem(const MemoryFiles& files) : files_(files) {}

  bool Exists(const char* path) const override { return files_.count(key_of(path)) > 0; }
  Assimp::IOStream* Open(const char* path, const char* /*mode*/) override {
    return Exists(path) ? new MemoryStream(files_.at(key_of(path))) : nullptr;
  }
  void Close(Assimp::IOStream* stream) override { delete stream; }
  char getOsSeparator() const override { return '/'; }

 private:
  static std::string key_of(const std::string& path) { return path.substr(path.rfind('/') + 1); }

  const MemoryFiles& files_;
};

/// Where assimp passes over damaged geometry, it says so only in its log.
class DamageLog : public Assimp::LogStream {
 public:
  void write(const char* line) override {
    for (const char* sign :
         {"out-of-range", "were dropped", "FBX-Parser", "FBX-DOM (", "not compatible with the"}) {
      const bool is_mere_warning = starts_with(line, "Warn") && starts_with(sign, "FBX");
      if (!damage.empty() || is_mere_warning || std::strstr(line, sign) == nullptr) continue;
      std::string_view text = line;
      take_until(text, ':');
      damage = trimmed(text);
    }
  }

  std::string damage;
};

/// Runs in the child, which ends without freeing anything.
std::string import_and_pack(AssimpFormat format, const MemoryFiles& files) {
  static DamageLog log;
  Assimp::DefaultLogger::set(nullptr);
  Assimp::DefaultLogger::create(nullptr, Assimp::Logger::NORMAL, 0)
      ->attachStream(&log, Assimp::Logger::Warn | Assimp::Logger::Err);
  static Assimp::Importer importer;
  const char* wanted = format == AssimpFormat::gltf ? "glTF2" : "FBX";
  for (std::size_t i = importer.GetImporterCount(); i-- > 0;) {
    if (std::strstr(importer.GetImporterInfo(i)->mName, wanted) == nullptr) {
      importer.UnregisterLoader(importer.GetImporter(i));
    }
  }
  importer.SetIOHandler(new MemoryFileSystem(files));
  for (const char* unwanted :
       {AI_CONFIG_IMPORT_FBX_READ_MATERIALS, AI_CONFIG_IMPORT_FBX_READ_TEXTURES,
        AI_CONFIG_IMPORT_FBX_READ_CAMERAS, AI_CONFIG_IMPORT_FBX_READ_LIGHTS,
        AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, AI_CONFIG_IMPORT_FBX_READ_WEIGHTS}) {
    importer.SetPropertyBool(unwanted, false);
  }
  const aiScene* scene = importer.ReadFile(model_key(format), 0);
  if (scene == nullptr) throw std::runtime_error(importer.GetErrorString());
  if (!log.damage.empty()) throw std::runtime_error(log.damage);

  return pack_scene(*scene, format);
}

/// assimp quotes the file, which may be binary.
std::string printable_reason(std::string reason) {
  constexpr std::size_t longest = 200;
  reason.resize(std::min(reason.size(), longest));
  std::replace_if(
      reason.begin(), reason.end(), [](char c) { return c < ' ' || c > '~'; }, ' ');
  return std::string(trimmed(reason));
}

}  // namespace

const char* model_key(AssimpFormat format) {
  return format == AssimpFormat::gltf ? "model.gltf" : "model.fbx";
}

Mesh import_with_assimp(AssimpFormat format, const MemoryFiles& files, const std::string& name) {
  long long size = 0;
  for (const auto& file : files) size += static_cast<long long>(file.second.size());
  const Allowance allowance{std::min(least_memory + memory_per_byte * size, most_memory),
                            least_seconds + static_cast<int>(size / bytes_per_second)};
  const ChildResult result =
      run_in_child_process([&] { return import_and_pack(format, files); }, allowance);

  const auto refuse_as_excessive = [&](const std::string& need) {
    throw Error(ErrorCode::limit_exceeded, name + ": reading the file takes more than the " + need +
                                               " allowed for its size; it is damaged, or its "
                                               "instances or arrays multiply beyond reason");
  };
  switch (result.end) {
    case ChildResult::End::done:
      return unpack_scene(result.bytes, name);
    case ChildResult::End::threw:
      throw Error(
          ErrorCode::malformed_file,
          name + ": the file is damaged, cut short or too old: " + printable_reason(result.bytes));
    case ChildResult::End::out_of_memory:
      refuse_as_excessive(std::to_string(allowance.bytes >> 20) + " MB of memory");
      break;
    case ChildResult::End::out_of_time:
      refuse_as_excessive(std::to_string(allowance.cpu_seconds) + " seconds");
      break;
    case ChildResult::End::crashed:
      break;
  }
  throw Error(ErrorCode::malformed_file,
              name + ": the file is damaged, or an object in it contains itself");
}

}  // namespace fairshell
