#include "host/process.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/clock.h"
#include "host/file.h"

// As in a shell.
enum { STATUS_NOT_STARTED = 126 };

static const double poll_seconds = 0.001;

// Absolute, since the child changes its folder. Empty if there is none.
static Text find_program(const char *name) {
    const char *folders = getenv("PATH");
    Text path = {0};
    for (const char *at = folders != NULL ? folders : "/usr/bin:/bin"; *at != 0; at += *at == ':') {
        const size_t length = strcspn(at, ":");
        text_printf(&path, "%.*s/%s", (int)length, at, name);
        if (at[0] == '/' && file_kind(path.bytes) == FILE_REGULAR && access(path.bytes, X_OK) == 0) {
            break;
        }
        text_truncate(&path, 0);
        at += length;
    }
    return path;
}

static void lower_limit(int resource, rlim_t value) {
    // It fails only where the limit is lower already, or unknown to the host.
    (void)setrlimit(resource, &(struct rlimit){value, value});
}

_Noreturn static void become(const char *program, const ProcessRequest *request) {
    const int input = open("/dev/null", O_RDONLY);
    const int output = open(request->output_path, O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
    if (input >= 0 && output >= 0 && dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
        dup2(output, STDERR_FILENO) >= 0 && chdir(request->folder) == 0) {
        (void)signal(SIGXFSZ, SIG_DFL);
        lower_limit(RLIMIT_CORE, 0);
        lower_limit(RLIMIT_CPU, (rlim_t)request->seconds + 1); // in case lab86 is killed meanwhile
        lower_limit(RLIMIT_FSIZE, (rlim_t)request->file_mib << 20);
        lower_limit(RLIMIT_AS, (rlim_t)request->memory_mib << 20);
        execve(program, (char *const *)request->arguments, (char *const[]){NULL});
    }
    _exit(STATUS_NOT_STARTED);
}

static ProcessEnd await(pid_t child, uint32_t seconds) {
    const double deadline = host_seconds() + seconds;
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
        if (host_seconds() > deadline) {
            kill(child, SIGKILL);
            while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
            }
            return PROCESS_OUT_OF_TIME;
        }
        host_sleep(poll_seconds);
    }
    if (ended < 0 || (WIFEXITED(status) && WEXITSTATUS(status) == STATUS_NOT_STARTED)) {
        return PROCESS_NOT_STARTED;
    }
    if (WIFSIGNALED(status)) {
        return WTERMSIG(status) == SIGXFSZ ? PROCESS_WROTE_TOO_MUCH : PROCESS_CRASHED;
    }
    return WEXITSTATUS(status) == 0 ? PROCESS_SUCCEEDED : PROCESS_FAILED;
}

ProcessEnd process_run(const ProcessRequest *request) {
    Text program = find_program(request->arguments[0]);
    ProcessEnd end = PROCESS_NOT_INSTALLED;
    if (program.length > 0) {
        const pid_t child = fork();
        if (child == 0) {
            become(program.bytes, request);
        }
        end = child > 0 ? await(child, request->seconds) : PROCESS_NOT_STARTED;
    }
    text_free(&program);
    return end;
}

char *scratch_folder_create(Text *problem) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-";
    const char *parent = getenv("TMPDIR");
    if (parent == NULL || parent[0] != '/' || parent[strspn(parent, plain)] != 0) {
        parent = "/tmp";
    }
    Text folder = {0};
    text_printf(&folder, "%s/lab86-XXXXXX", parent);
    if (mkdtemp(folder.bytes) == NULL) {
        const int error = errno;
        text_printf(problem, "cannot make a folder in %s: ", parent);
        file_describe_error(error, problem);
        text_free(&folder);
        return NULL;
    }
    return text_release(&folder);
}

void scratch_folder_remove(char *folder) {
    DIR *entries = opendir(folder);
    if (entries != NULL) {
        for (const struct dirent *entry = readdir(entries); entry != NULL; entry = readdir(entries)) {
            unlinkat(dirfd(entries), entry->d_name, 0);
        }
        closedir(entries);
    }
    rmdir(folder);
    free(folder);
}
