#include "workspace.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <base/atomic_file.hpp>
#include <random>

#include "wire.hpp"
#include "workers_embedded.hpp"

namespace kafbench::workers {

// Packs start at a random number, so that the last gasp of a killed run's task is not read as ours.
Workspace::Workspace(const Options& options, const SlurmOptions& slurm, const Cluster& cluster)
    : options_(options),
      cluster_(cluster),
      folder_(slurm.folder),
      spool_(folder_),
      next_pack_(std::size_t{std::random_device()()} * 1'000'000) {
  std::filesystem::create_directories(folder_);
  const std::filesystem::path lock = folder_ / "lock";
  if (!exists(lock) && !is_empty(folder_))
    throw std::runtime_error(folder_.string() + " is not kafbench's; give this run another --out");
  lock_ = open(lock.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  // Some shared file systems have no locks, which is no reason to refuse.
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    throw std::runtime_error("another run is using " + folder_.string() +
                             "; give this one another --out");
  }
  if (exists(spool_.orders()) && cluster.cancel_all())
    tell(options, "cancelled what an earlier run had left in Slurm's queue");
  std::error_code ignored;
  for (const auto& file : std::filesystem::directory_iterator(folder_)) {
    if (file.path() != lock) std::filesystem::remove(file, ignored);
  }

  base::AtomicFile script(spool_.script());
  script.write(embedded::task_script());
  script.commit();
  TaskSettings settings{.bytes = options.limits.bytes};
  if (!options.cache.empty()) settings.cache = absolute(options.cache);
  if (options.limits.time) settings.seconds = options.limits.time->count();
  write_only_record(spool_.settings(), encode(settings));
  orders_ = std::make_unique<RecordWriter>(spool_.orders());
}

Workspace::~Workspace() {
  bool is_cancelled = false;
  try {
    is_cancelled = cluster_.cancel_all();
  } catch (...) {
    is_cancelled = false;
  }
  orders_.reset();
  std::error_code ignored;
  if (is_cancelled) {
    std::filesystem::remove_all(folder_, ignored);
  } else {
    tell(options_, "jobs may be left in the queue; run scancel --name=" + cluster_.job_name());
  }
  close(lock_);
  if (is_cancelled)
    std::filesystem::remove(folder_, ignored);  // NFS keeps the lock while it is open
}

Offset Workspace::add_order(std::size_t number, const Job& job) {
  const auto add_data = [&](const pipeline::Samples& own, const std::string& table,
                            const std::string& rows) {
    if (const auto file = spool_.data(table); !exists(file))
      write_only_record(file, encode(own.table()->columns));
    if (const auto file = spool_.data(rows); !exists(file))
      write_only_record(file, encode(*own.rows()));
  };
  const pipeline::Samples& samples = *task_of(job.work).samples;
  add_data(samples, job.identity.table, job.identity.rows);
  if (const auto file = spool_.data(job.identity.arrivals); samples.arrivals() && !exists(file))
    write_only_record(file, encode(*samples.arrivals()));
  if (const pipeline::Samples* test = test_samples_of(job.work))
    add_data(*test, job.identity.test_table, job.identity.test_rows);
  const host::Plugin& plugin = *job.plugin();
  return orders_->append(encode(Order{number, plugin.source(), identifier_.own_code(plugin), job}));
}

Order Workspace::read_order(Offset offset) {
  Order order;
  decode(RecordReader(spool_.orders()).read(offset).value_or(""), order);
  return order;
}

std::size_t Workspace::add_pack(const std::vector<Offset>& orders) {
  orders_->flush();
  write_only_record(spool_.pack(next_pack_), encode(orders));
  return next_pack_++;
}

}  // namespace kafbench::workers
