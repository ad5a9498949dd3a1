// The arrangement of the sites' bisectors and the square [0, 10^6]^2, in CGAL's exact kernel.
// Sites come on standard input. It prints the time, the peak memory and the sizes as JSON.

#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Traits = CGAL::Arr_segment_traits_2<Kernel>;

int main() {
  std::vector<Kernel::Point_2> sites;
  for (int x, y; std::cin >> x >> y;) sites.emplace_back(x, y);
  const auto start = std::chrono::steady_clock::now();

  const Kernel::Iso_rectangle_2 square(0, 0, 1000000, 1000000);
  std::vector<Traits::Curve_2> curves;
  for (int i = 0; i < 4; ++i) curves.emplace_back(square[i], square[i + 1]);
  for (size_t i = 0; i < sites.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      const auto common = CGAL::intersection(CGAL::bisector(sites[i], sites[j]), square);
      Kernel::Segment_2 chord;
      if (CGAL::assign(chord, CGAL::Object(common))) curves.emplace_back(chord);
    }
  }
  CGAL::Arrangement_2<Traits> arrangement;
  CGAL::insert(arrangement, curves.begin(), curves.end());

  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  long kilobytes = 0;
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  std::cout << "{\"seconds\": " << elapsed.count() << ", \"megabytes\": " << kilobytes / 1000
            << ", \"value\": [" << arrangement.number_of_vertices() << ", "
            << arrangement.number_of_edges() << ", " << arrangement.number_of_faces() - 1 << "]}\n";
}
