// Times IT++'s sphere decoder on the real systems that decoder.py writes.
// Usage: driver FILE WORDS N LEVELS RADIUS STEP
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <itpp/itcomm.h>
#include <vector>

int main(int, char **argv) {
  const int words = std::atoi(argv[2]), n = std::atoi(argv[3]), levels = std::atoi(argv[4]);
  const double radius = std::atof(argv[5]), step = std::atof(argv[6]);
  std::vector<itpp::mat> channels(words, itpp::mat(n, n));
  std::vector<itpp::vec> received(words, itpp::vec(n));
  std::vector<itpp::QLLRvec> bits(words);

  std::FILE *file = std::fopen(argv[1], "rb");
  for (int k = 0; k < words; ++k)
    if (!std::fread(channels[k]._data(), sizeof(double) * n * n, 1, file) ||
        !std::fread(received[k]._data(), sizeof(double) * n, 1, file))
      return 1;

  itpp::ND_UPAM modulator(n, levels);
  const auto start = std::chrono::steady_clock::now();
  for (int k = 0; k < words; ++k)
    if (modulator.sphere_decoding(received[k], channels[k], radius, 1e6, step, bits[k])) return 2;
  std::printf("%.9f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());

  // The decisions, so that the two decoders can be seen to agree.
  for (int k = 0; k < words; ++k) {
    itpp::bvec hard(bits[k].size());
    for (int b = 0; b < hard.size(); ++b) hard(b) = bits[k](b) < 0;
    const itpp::vec symbols = modulator.modulate_bits(hard);
    for (int r = 0; r < n; ++r) std::printf("%.6f ", symbols(r));
  }
}
