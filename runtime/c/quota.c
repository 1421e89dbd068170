/* How much memory and address space the system lets this process have. */
#include "pw_internal.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* A tree of control groups that may limit memory. Linux has two versions, and may mount both. */
typedef struct {
    const char *file_system, *controller, *limit_file, *usual_mount;
    bool reports_inherited_limit;
} hierarchy;

static const hierarchy hierarchies[] = {
    {"cgroup2", "", "memory.max", "/sys/fs/cgroup", false},
    {"cgroup", "memory", "memory.limit_in_bytes", "/sys/fs/cgroup/memory", true},
};

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "r") : NULL;
}

/* The first number that follows `label` at the start of a line, or else no limit. */
static size_t read_limit(const char *folder, const char *name, const char *label) {
    size_t bytes = SIZE_MAX, skipped = strlen(label);
    FILE *file = open_in(folder, name);
    if (!file) return bytes;
    for (char line[128]; fgets(line, sizeof line, file);)
        if (!strncmp(line, label, skipped) && sscanf(line + skipped, "%zu", &bytes) == 1) break;
    fclose(file);
    return bytes;
}

/* The least limit from `group` up to the folder where its hierarchy is mounted. */
static size_t least_limit(const hierarchy *tree, const char *root, const char *mount, const char *group) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, group) >= PATH_MAX) return SIZE_MAX;
    /* This one also covers the groups above the mount, which a container cannot see. */
    size_t bytes = tree->reports_inherited_limit ? read_limit(folder, "memory.stat", "hierarchical_memory_limit ") : SIZE_MAX;
    for (char *below_mount = folder + strlen(root) + strlen(mount);;) {
        bytes = pw_min(bytes, read_limit(folder, tree->limit_file, ""));
        char *slash = strrchr(below_mount, '/');
        if (!slash) return bytes;
        *slash = '\0';
    }
}

static bool lists(char *commas, const char *name) {
    for (char *item; (item = strsep(&commas, ","));)
        if (!strcmp(item, name)) return true;
    return false;
}

/* The path of this process's group, to be freed, or null. A line is "number:controllers:path". */
static char *own_group(const hierarchy *tree, const char *root) {
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file) return NULL;
    char *line = NULL, *group = NULL;
    for (size_t capacity = 0; !group && getline(&line, &capacity, file) > 0;) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        if (rest && lists(controllers, tree->controller)) group = strndup(rest, strcspn(rest, "\n"));
    }
    free(line);
    fclose(file);
    return group;
}

/* Takes the next field of a line of mountinfo, where a space is written \040. */
static char *next_field(char **rest) {
    char *field = strsep(rest, " \n"), *to = field;
    if (!field) return NULL;
    for (const char *from = field; *from; to++) {
        bool escaped = *from == '\\' && strspn(from + 1, "01234567") >= 3;
        *to = escaped ? (char)((from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0')) : *from;
        from += escaped ? 4 : 1;
    }
    *to = '\0';
    return field;
}

/* What follows `ancestor` in `group`, or null if the group is not within it. */
static const char *path_within(const char *group, const char *ancestor) {
    size_t length = strcmp(ancestor, "/") ? strlen(ancestor) : 0;
    if (strncmp(group, ancestor, length)) return NULL;
    const char *rest = group + length;
    return !*rest || (*rest == '/' && strncmp(rest, "/../", 4) && strcmp(rest, "/..")) ? rest : NULL;
}

/* A line is "id parent device top folder options... - type source options",
 * where `top` is the group that `folder` shows. */
static size_t limit_in_mount(const hierarchy *tree, const char *root, char *line, const char *group) {
    char *tail = strstr(line, " - ");
    if (!tail) return SIZE_MAX;
    *tail = '\0';
    tail += strlen(" - ");
    const char *type = next_field(&tail);
    if (strcmp(type, tree->file_system)) return SIZE_MAX;
    next_field(&tail);
    if (*tree->controller && !lists(next_field(&tail), tree->controller)) return SIZE_MAX;
    for (int i = 0; i < 3; i++) next_field(&line);
    const char *top = next_field(&line), *folder = next_field(&line);
    const char *below = folder ? path_within(group, top) : NULL;
    return below ? least_limit(tree, root, folder, below) : SIZE_MAX;
}

static size_t limit_in_hierarchy(const hierarchy *tree, const char *root) {
    FILE *mounts = open_in(root, "proc/self/mountinfo");
    if (!mounts) return least_limit(tree, root, tree->usual_mount, "");
    size_t bytes = SIZE_MAX;
    char *group = own_group(tree, root), *line = NULL;
    for (size_t capacity = 0; group && getline(&line, &capacity, mounts) > 0;)
        bytes = pw_min(bytes, limit_in_mount(tree, root, line, group));
    free(line);
    free(group);
    fclose(mounts);
    return bytes;
}

size_t pw_memory_quota(const char *root) {
    size_t bytes = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < sizeof hierarchies / sizeof *hierarchies; i++)
        bytes = pw_min(bytes, limit_in_hierarchy(&hierarchies[i], root));
    return bytes;
}

size_t pw_address_quota(void) {
    size_t bytes = SIZE_MAX;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0) bytes = pw_min(bytes, limit.rlim_cur);
    if (getrlimit(RLIMIT_DATA, &limit) == 0) bytes = pw_min(bytes, limit.rlim_cur);
    return bytes - pw_min(bytes / 2, 24 * PW_MB);
}
