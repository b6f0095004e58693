// A task's side: it runs one pack of trials, each in a worker, as a local run would.
#include <fmt/format.h>

#include <deque>
#include <utility>

#include "spool.hpp"
#include "wire.hpp"

namespace kafbench::workers {
namespace {

// Gives an order back its plugin and its samples. Neighbours mostly share them.
class Unpacker {
 public:
  explicit Unpacker(Spool spool) : spool_(std::move(spool)) {}

  void load_plugin(const Order& order) {
    std::unique_ptr<host::Plugin>& plugin = plugins_[encode(order.source)];
    if (plugin) return;
    const Identity& identity = order.job.identity;
    if (identity.program != identifier_.program())
      throw std::runtime_error("kafbench itself has changed since the run began");
    plugin = host::open_plugin(order.source);
    plugin->rest();
    if (identifier_.own_code(*plugin) != order.checksum) {
      throw std::runtime_error(order.source.name + " has changed since the run began" +
                               (plugin->runtime().empty()
                                    ? ""
                                    : ", or this node has other packages: " + plugin->runtime()));
    }
    // Other vector code than the submitter's would give other digits.
    if (!identity.instruction_set.empty()) plugin->pin_instruction_set(identity.instruction_set);
  }

  Job unpack(Order order) {
    trial::Task& task = task_of(order.job.work);
    task.plugin = plugins_.at(encode(order.source)).get();
    if (order.job.identity != last_) load_samples(order.job.identity);
    task.samples = samples_;
    if (trial::Trial* trial = trial_of(order.job.work)) trial->test_samples = test_samples_;
    return std::move(order.job);
  }

 private:
  struct Data {
    std::string table_checksum;
    std::string rows_checksum;
    datasets::SharedTable table;
    std::shared_ptr<const pipeline::Rows> rows;
  };

  void load(Data& data, const std::string& table_checksum, const std::string& rows_checksum) const {
    if (std::exchange(data.table_checksum, table_checksum) != table_checksum) {
      datasets::Table table;
      decode(read_only_record(spool_.data(table_checksum)), table.columns);
      data.table = std::make_shared<const datasets::Table>(std::move(table));
    }
    if (std::exchange(data.rows_checksum, rows_checksum) != rows_checksum) {
      pipeline::Rows rows;
      decode(read_only_record(spool_.data(rows_checksum)), rows);
      data.rows = std::make_shared<const pipeline::Rows>(std::move(rows));
    }
  }

  void load_samples(const Identity& identity) {
    last_ = identity;
    load(data_, identity.table, identity.rows);
    std::shared_ptr<pipeline::Rows> arrivals;
    if (!identity.arrivals.empty())
      decode(read_only_record(spool_.data(identity.arrivals)),
             *(arrivals = std::make_shared<pipeline::Rows>()));
    samples_ = std::make_shared<const pipeline::Samples>(data_.table, identity.layout, data_.rows,
                                                         identity.known, arrivals);
    test_samples_.reset();
    if (identity.test_table.empty()) return;
    load(test_data_, identity.test_table, identity.test_rows);
    test_samples_ =
        std::make_shared<const pipeline::Samples>(samples_->on(test_data_.table, test_data_.rows));
  }

  Spool spool_;
  Identifier identifier_;
  std::map<std::string, std::unique_ptr<host::Plugin>> plugins_;
  Identity last_;
  Data data_;
  Data test_data_;
  std::shared_ptr<const pipeline::Samples> samples_;
  std::shared_ptr<const pipeline::Samples> test_samples_;
};

}  // namespace

void run_pack(const std::filesystem::path& folder, std::size_t pack) {
  const Spool spool(folder);
  TaskSettings settings;
  decode(read_only_record(spool.settings()), settings);
  std::vector<Offset> offsets;
  decode(read_only_record(spool.pack(pack)), offsets);

  Options options{
      .limits = {.bytes = settings.bytes},
      .cache = settings.cache,
      .on_message = [](const std::string& message) { fmt::print(stderr, "{}\n", message); }};
  if (settings.seconds) options.limits.time = host::Seconds(*settings.seconds);
  Unpacker unpacker(spool);
  const std::unique_ptr<Backend> workers = local_backend(options, [] {});
  RecordReader orders(spool.orders());
  const auto order_at = [&](Offset offset) {
    Order order;
    decode(orders.read(offset).value_or(""), order);
    return order;
  };
  for (const Offset offset : offsets) unpacker.load_plugin(order_at(offset));

  // That this file is there tells the run that the task could start, so a loss is a trial's doing.
  RecordWriter results(spool.results(pack));
  std::deque<std::size_t> numbers;
  const auto save_oldest = [&] {
    results.append(encode(numbers.front(), workers->take()));
    results.flush();
    numbers.pop_front();
  };
  for (const Offset offset : offsets) {
    Order order = order_at(offset);
    numbers.push_back(order.number);
    workers->submit(unpacker.unpack(std::move(order)));
    while (workers->is_full()) save_oldest();
  }
  while (!numbers.empty()) save_oldest();
}

}  // namespace kafbench::workers
