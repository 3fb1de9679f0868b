namespace VirtualPrinter.Service;

/// <summary>What Linux has mounted and is meant to, which tells a share from the empty folder beneath it. Empty on other systems.</summary>
/// <param name="mountInfo">The lines of /proc/self/mountinfo.</param>
/// <param name="fstab">The lines of /etc/fstab.</param>
internal sealed class Mounts(string[] mountInfo, string[] fstab)
{
    private const int MostLinks = 40;

    private readonly List<Mount> mounted = [.. mountInfo.Select(Fields).Select(Mount.Of).OfType<Mount>()];

    public static Mounts Read() => OperatingSystem.IsLinux() ? new(LinesOf("/proc/self/mountinfo"), LinesOf("/etc/fstab")) : new([], []);

    /// <summary>The type of the file system that holds a path; null if that is the system's own disk, or is not known.</summary>
    public string? VolumeOf(string path)
    {
        if (mounted.Count == 0)
            return null;

        // A sandbox mounts folders of the system's disk onto themselves, so it is the device that tells.
        var holder = HolderOf(RealPath(path));
        return holder?.Device == HolderOf("/")?.Device ? null : holder?.Type;
    }

    /// <summary>A mount point of /etc/fstab that holds the path and has nothing mounted on it.</summary>
    public string? UnmountedAbove(string path)
    {
        if (mounted.Count == 0)
            return null;
        var real = RealPath(path);
        return fstab
            .Select(Fields)
            .Where(fields => fields is [[not '#', ..], ['/', _, ..], ..])
            .Select(fields => RealPath(Unescape(fields[1])))
            .FirstOrDefault(point => Holds(point, real) && !mounted.Exists(mount => mount.Point == point && mount.Type != "autofs"));
    }

    private static string[] LinesOf(string file)
    {
        try
        {
            return File.Exists(file) ? File.ReadAllLines(file) : [];
        }
        catch (UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static string[] Fields(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static string Unescape(string field) =>
        field
            .Replace(@"\040", " ", StringComparison.Ordinal)
            .Replace(@"\011", "\t", StringComparison.Ordinal)
            .Replace(@"\134", @"\", StringComparison.Ordinal);

    private static bool Holds(string point, string path) => point == "/" || $"{path}/".StartsWith($"{point}/", StringComparison.Ordinal);

    /// <summary>The path with its symbolic links followed, as far as it exists.</summary>
    private static string RealPath(string path, int linksLeft = MostLinks)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var realParent = RealPath(parent, linksLeft);
        var own = Path.Combine(realParent, Path.GetFileName(path));
        if (linksLeft == 0 || !Directory.Exists(own) || new DirectoryInfo(own).LinkTarget is not { } target)
            return own;
        return RealPath(Path.GetFullPath(target, realParent), linksLeft - 1);
    }

    /// <summary>Of two mounts on one point, the later hides the earlier.</summary>
    private Mount? HolderOf(string path) =>
        mounted.Where(mount => Holds(mount.Point, path)).OrderBy(mount => mount.Point.Length).LastOrDefault();

    private sealed record Mount(string Device, string Point, string Type)
    {
        /// <summary>A line is: id, parent, device, root, mount point, options, optional fields, "-", type, source, options.</summary>
        public static Mount? Of(string[] fields) =>
            fields is [_, _, var device, _, var point, .., "-", var type, _, _] ? new(device, Unescape(point), type) : null;
    }
}
