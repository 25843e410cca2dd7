// Settings from and to Python's values, by their shared declarations.

#include <pybind11/stl.h>

#include <algorithm>
#include <functional>
#include <sstream>
#include <string>

#include "bindings.h"
#include "declarations.h"

namespace dctsim::python {
namespace {

namespace py = pybind11;
using declared::Description;
using declared::Enum;
using declared::kTableSteps;
using declared::Range;
using declared::Values;

std::string KeywordOf(const Description& text) {
  std::string keyword = text.name;
  std::replace(keyword.begin(), keyword.end(), '-', '_');
  return keyword;
}

// Without making the keyword, since this runs for each setting on each call.
bool IsKeywordOf(const Description& text, std::string_view keyword) {
  return std::ranges::equal(std::string_view(text.name), keyword,
                            [](char a, char b) { return (a == '-' ? '_' : a) == b; });
}

// By its name, which is numpy.bool_ in NumPy 1 and numpy.bool in NumPy 2.
bool IsNumpyBool(PyObject* value) {
  return std::string_view(Py_TYPE(value)->tp_name).starts_with("numpy.bool");
}

// A value on its way into a setting.
struct Given {
  const std::string& keyword;
  py::handle value;
  std::function<std::string()> allowed;  // Made only for a complaint.

  std::string Complaint() const {
    return keyword + " is " + std::string(py::repr(value)) + ", but must be " + allowed();
  }

  // Anything with __index__, such as NumPy's integers.
  int Integer(py::handle number, int min, int max) const {
    const auto index = py::reinterpret_steal<py::object>(
        PyBool_Check(number.ptr()) || IsNumpyBool(number.ptr()) ? nullptr
                                                                : PyNumber_Index(number.ptr()));
    if (!index) {
      PyErr_Clear();
      throw py::type_error(Complaint());
    }
    if (index < py::int_(min) || index > py::int_(max)) throw py::value_error(Complaint());
    return index.cast<int>();
  }

  std::string Text() const {
    if (!py::isinstance<py::str>(value)) throw py::type_error(Complaint());
    return py::bytes(value.attr("encode")("ascii", "replace"));
  }
};

std::string Allowed(int /*unused*/, Range range) {
  return (range.rounds ? "a number " : "an integer ") + declared::Describe(range);
}
void Read(const Given& given, int& field, Range range) {
  PyObject* const value = given.value.ptr();
  const PyNumberMethods* const methods = Py_TYPE(value)->tp_as_number;
  if (!range.rounds || PyLong_Check(value) || IsNumpyBool(value) || PyUnicode_Check(value) ||
      methods == nullptr || methods->nb_float == nullptr) {
    field = given.Integer(given.value, range.min, range.max);
    return;
  }
  const double real = PyFloat_AsDouble(value);
  if (PyErr_Occurred() != nullptr) {
    PyErr_Clear();
    throw py::type_error(given.Complaint());
  }
  const double rounded = declared::Rounded(real, range);
  if (!(rounded >= range.min && rounded <= range.max)) throw py::value_error(given.Complaint());
  field = static_cast<int>(rounded);
}
py::object Written(int field) { return py::int_(field); }

std::string Allowed(bool /*unused*/) { return "True or False"; }
void Read(const Given& given, bool& field) {
  PyObject* const value = given.value.ptr();
  field = PyBool_Check(value) || IsNumpyBool(value) ? PyObject_IsTrue(value) == 1
                                                    : given.Integer(given.value, 0, 1) == 1;
}
py::object Written(bool field) { return py::bool_(field); }

template <Enum T>
std::string Allowed(T field) {
  std::string nicks;
  for (const auto& choice : declared::ChoicesOf(field)) {
    nicks.append(", '").append(choice.nick).append("'");
  }
  return "one of" + nicks.substr(1);
}

// A nick that is a number may be given as one.
template <Enum T>
void Read(const Given& given, T& field) {
  const std::string nick = py::isinstance<py::str>(given.value)
                               ? given.Text()
                               : std::to_string(given.Integer(given.value, 0, 999));
  for (const auto& choice : declared::ChoicesOf(field)) {
    if (nick != choice.nick) continue;
    field = choice.value;
    return;
  }
  throw py::value_error(given.Complaint());
}

template <Enum T>
py::object Written(T field) {
  const auto choices = declared::ChoicesOf(field);
  return py::str(std::find_if(choices.begin(), choices.end(), [&](const auto& choice) {
                   return choice.value == field;
                 })->nick);
}

constexpr std::array<std::pair<const char*, bool Planes::*>, 3> kPlanes = {
    {{"y", &Planes::y}, {"u", &Planes::u}, {"v", &Planes::v}}};

std::string Allowed(Planes /*unused*/) { return "some of y, u and v joined by +, such as 'u+v'"; }
void Read(const Given& given, Planes& field) {
  field = {false, false, false};
  std::istringstream text(given.Text());
  for (std::string name; std::getline(text, name, '+');) {
    const auto* const plane = std::find_if(kPlanes.begin(), kPlanes.end(),
                                           [&](const auto& each) { return name == each.first; });
    if (plane == kPlanes.end()) throw py::value_error(given.Complaint());
    field.*plane->second = true;
  }
}
py::object Written(Planes field) {
  std::string text;
  for (const auto& [name, member] : kPlanes) {
    if (field.*member) text.append(text.empty() ? "" : "+").append(name);
  }
  return py::str(text);
}

std::string Allowed(const std::optional<Table>& /*unused*/) {
  return "None, or 64 integers " + declared::Describe(kTableSteps) + ", flat or 8 by 8";
}
void Read(const Given& given, std::optional<Table>& field) {
  field.reset();
  if (given.value.is_none()) return;
  const py::list steps = py::module_::import("numpy")
                             .attr("asarray")(given.value, "object")
                             .attr("ravel")()
                             .attr("tolist")();
  if (steps.empty()) return;
  if (steps.size() != 64) throw py::value_error(given.Complaint());
  field.emplace();
  for (int i = 0; i < 64; ++i) {
    (*field)[i] = given.Integer(steps[i], kTableSteps.min, kTableSteps.max);
  }
}
py::object Written(const std::optional<Table>& field) { return py::cast(field); }

py::dict AsDict(const Values& values) {
  py::dict all;
  declared::DeclareSettings([&](auto field, const Description& text, auto... /*range*/) {
    all[py::str(KeywordOf(text))] = Written(values.*field);
  });
  return all;
}

py::list Descriptions() {
  py::list all;
  declared::DeclareSettings([&](auto field, const Description& text, auto... range) {
    all.append(py::make_tuple(KeywordOf(text), Allowed(Values{}.*field, range...), text.blurb));
  });
  return all;
}

}  // namespace

Values Changed(Values values, const py::dict& changes) {
  for (const auto& change : changes) {
    const std::string keyword = py::str(change.first);
    bool known = false;
    declared::DeclareSettings([&](auto field, const Description& text, auto... range) {
      if (known || !IsKeywordOf(text, keyword)) return;
      known = true;
      const auto allowed = [&] { return Allowed(values.*field, range...); };
      Read({keyword, change.second, std::cref(allowed)}, values.*field, range...);
    });
    if (known) continue;
    std::string keywords;
    declared::DeclareSettings([&](auto /*field*/, const Description& text, auto... /*range*/) {
      keywords.append(", ").append(KeywordOf(text));
    });
    throw py::type_error(
        ("there is no setting '" + keyword).append("'; use frame_rate").append(keywords));
  }
  return values;
}

void BindSettings(py::module_& module) {
  py::class_<Values>(module, "Values")
      .def(py::init())
      .def("changed", Changed)
      .def("as_dict", AsDict);
  module.def("descriptions", Descriptions);
}

}  // namespace dctsim::python
