// Points, index types and the error that every part of Fairshell shares.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Core>

namespace fairshell {

using Point = Eigen::Vector3d;
using Vector = Eigen::Vector3d;

/// An index, counted from 0, that cannot be mistaken for one of another kind.
template <class Tag>
class Id {
 public:
  /// Refers to nothing.
  constexpr Id() = default;
  constexpr explicit Id(int index) : index_(index) {}

  constexpr int index() const { return index_; }
  constexpr bool valid() const { return index_ >= 0; }

  friend constexpr bool operator==(Id a, Id b) { return a.index_ == b.index_; }
  friend constexpr bool operator!=(Id a, Id b) { return a.index_ != b.index_; }
  friend constexpr bool operator<(Id a, Id b) { return a.index_ < b.index_; }

 private:
  std::int32_t index_ = -1;
};

using VertexId = Id<struct VertexTag>;
using FaceId = Id<struct FaceTag>;

/// The ids from `first` up to but not including `last`, for a range-based loop.
template <class IdType>
class IdRange {
 public:
  struct Iterator {
    int index;
    IdType operator*() const { return IdType(index); }
    void operator++() { ++index; }
    bool operator!=(Iterator other) const { return index != other.index; }
  };

  constexpr IdRange(int first, int last) : first_(first), last_(last) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {last_}; }
  int size() const { return last_ - first_; }
  IdType operator[](int i) const { return IdType(first_ + i); }

 private:
  int first_;
  int last_;
};

/// A vector with one value for each id of a kind.
template <class IdType, class T>
class IdVector : public std::vector<T> {
 public:
  using std::vector<T>::vector;

  decltype(auto) operator[](IdType id) { return std::vector<T>::operator[](id.index()); }
  decltype(auto) operator[](IdType id) const { return std::vector<T>::operator[](id.index()); }

  int count() const { return static_cast<int>(this->size()); }
  IdRange<IdType> ids() const { return {0, count()}; }
  bool contains(IdType id) const { return id.valid() && id.index() < count(); }

  IdType add(T value) {
    this->push_back(std::move(value));
    return IdType(count() - 1);
  }
};

/// What a length of 1 means.
enum class Unit { millimetre, centimetre, metre, inch };

enum class ErrorCode {
  unreadable_file,
  malformed_file,
  unsupported_feature,
  unwritable_file,
  invalid_mesh,
  invalid_option,
  invalid_constraint,
  limit_exceeded,
  tolerance_not_met,
  solver_failed,
  kernel_failed,
  cancelled,
};

/// The only exception Fairshell throws on purpose. Its message names the cause and the place.
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  ErrorCode code() const { return code_; }

 private:
  ErrorCode code_;
};

/// Is told the current stage and the fraction of all work done, on the caller's thread. Returning
/// false ends the work with ErrorCode::cancelled.
using ProgressCallback = std::function<bool(std::string_view stage, double fraction)>;

}  // namespace fairshell
