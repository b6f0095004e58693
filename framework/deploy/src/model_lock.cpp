#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <deploy/model_file.hpp>
#include <deploy/model_lock.hpp>

namespace kafbench::deploy {

ModelLock::ModelLock(const std::filesystem::path& model) {
  check_may_replace(model);
  std::error_code ignored;
  const std::filesystem::path real = std::filesystem::weakly_canonical(absolute(model), ignored);
  path_ = real.parent_path() / ("." + real.filename().string() + ".lock");
  // If it cannot be made, nor can the model, which will say why.
  while ((descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) >= 0) {
    // Unlike flock(), this is not inherited by a fork. Some shared file systems have no locks.
    struct flock whole {};
    whole.l_type = F_WRLCK;
    if (fcntl(descriptor_, F_SETLK, &whole) != 0 && (errno == EAGAIN || errno == EACCES)) {
      close(descriptor_);
      throw std::invalid_argument("another program is updating " + model.string() +
                                  "; wait until it ends, or save elsewhere");
    }
    // Its last holder may have removed it just now.
    struct stat status {};
    if (fstat(descriptor_, &status) != 0 || status.st_nlink > 0) return;
    close(descriptor_);
  }
}

ModelLock::~ModelLock() {
  if (descriptor_ < 0) return;
  unlink(path_.c_str());
  close(descriptor_);
}

}  // namespace kafbench::deploy
