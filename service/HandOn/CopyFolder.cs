using System.Globalization;
using System.Text;

namespace VirtualPrinter.Service;

internal enum CopyFormat
{
    Pdf,
    Png,
    Text,
}

/// <summary>Writes a file for each job that has paper, into a folder for its day.</summary>
internal sealed class CopyFolder(string root, CopyFormat format, TimeZoneInfo zone, JobReader reader, JobWaits waits, Bookmark bookmark)
    : IDestination
{
    public string Address => root;

    public Func<Mounts> ReadMounts { get; init; } = Mounts.Read;

    private string Extension =>
        format switch
        {
            CopyFormat.Pdf => "pdf",
            CopyFormat.Png => "png",
            _ => "txt",
        };

    public static CopyFormat ParseFormat(string? typed) =>
        typed switch
        {
            null or "pdf" => CopyFormat.Pdf,
            "png" => CopyFormat.Png,
            "text" or "txt" => CopyFormat.Text,
            _ => throw new InputException("copyFormat: use pdf, png or text."),
        };

    public void Check() => OnDisk(RequireRoot);

    public bool Awaits(StoredJob job)
    {
        if (format == CopyFormat.Text)
            return waits.AwaitsOcr(job);

        // Only OCR finds a card number in a picture, and a copy cannot be taken back.
        if (!reader.MasksCards || !waits.IsUnread(job))
            return false;
        if (waits.AwaitsOcr(job))
            return true;
        throw new HandOnException($"job {job.Id} is a picture that may show a card number. {waits.NoOcrReason}") { MayBeThisJob = true };
    }

    public byte[]? Make(StoredJob job)
    {
        if (job.Reading.Kind == JobKinds.Event || JobKinds.IsOwnRecord(job.Facts.Kind))
            return null;
        return format switch
        {
            CopyFormat.Pdf => reader.Render(job).ToPdf(),
            CopyFormat.Png => reader.Render(job).ToPng(),
            _ => LabelledText(JobSummary.Of(reader, job, waits.NoOcrReason)),
        };
    }

    public Task Deliver(StoredJob job, byte[] content, CancellationToken stopping) =>
        OwnThread.Run(() => OnDisk(() => Write(job, content)));

    private static byte[] LabelledText(JobSummary job)
    {
        string?[] labels = [job.Reread is null ? null : $"Reread {job.Reread}", job.TextNote, job.Fault];
        return Encoding.UTF8.GetBytes(string.Concat(labels.OfType<string>().Select(label => $"[{label}]\n")) + job.Text);
    }

    private static void OnDisk(Action work)
    {
        try
        {
            work();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new HandOnException($"it cannot be written ({e.Message.TrimEnd('.')})", e);
        }
    }

    private static void WriteWhole(string path, byte[] content)
    {
        var part = Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.part");
        File.Delete(part);
        try
        {
            using (var file = new FileStream(part, FileMode.CreateNew, FileAccess.Write))
            {
                file.Write(content);
                DiskSync.File(file);
            }

            File.Move(part, path, overwrite: false);
        }
        catch (IOException)
        {
            File.Delete(part);
            throw;
        }
    }

    private void Write(StoredJob job, byte[] content)
    {
        RequireRoot();
        var time = TimeZoneInfo.ConvertTimeFromUtc(job.Facts.Time, zone);
        var day = Path.Combine(root, time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
        var stamp = time.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        var path = Path.Combine(day, $"job-{job.Id}-{stamp}-{bookmark.Position.Tag}.{Extension}");
        if (!Directory.Exists(day))
        {
            Directory.CreateDirectory(day);
            DiskSync.Folder(root);
        }

        // With this archive's tag in its name, a file that is there already is this job's, from before a crash.
        if (!File.Exists(path))
            WriteWhole(path, content);
        DiskSync.Folder(day);
    }

    /// <summary>The folder is made only once. If it goes missing later, it is more likely on a disk that is away than deleted.</summary>
    private void RequireRoot()
    {
        // Looking inside comes first, since that is what mounts a share on demand.
        var exists = Directory.Exists(root + Path.DirectorySeparatorChar);
        var mounts = ReadMounts();
        if (mounts.UnmountedAbove(root) is { } point)
            throw new HandOnException($"/etc/fstab lists {point}, which is not mounted");
        var volume = mounts.VolumeOf(root);
        var known = bookmark.Position;
        if (known.Folder == root && known.Volume is not null && known.Volume != volume)
            throw new HandOnException(
                $"it was on a mounted {known.Volume} volume and is not now. "
                    + $"Mount that, or if the folder has moved for good, restart with {bookmark.FromJobKey} set to {bookmark.Next}"
            );
        if (!exists && known.Folder == root)
            throw new HandOnException("it is gone or cannot be reached. Connect its disk or share, or make the folder again");
        if (!exists)
        {
            Directory.CreateDirectory(root);
            DiskSync.Folder(Path.GetDirectoryName(root) ?? root);
        }

        bookmark.NoteFolder(root, volume);
    }
}
