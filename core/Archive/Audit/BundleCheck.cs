using System.Security.Cryptography;

namespace VirtualPrinter.Archive;

/// <summary>
/// Checks a bundle. Its sums catch only accidents, since a forger can redo them, so each job is held against the proof
/// and each other file against what the jobs give.
/// </summary>
internal static class BundleCheck
{
    /// <returns>The number of the proof's last link.</returns>
    public static long Follow(Bundle bundle, JobReader reader, Tally tally, CancellationToken cancel)
    {
        var chain = tally.Chain;
        var held = 0;
        foreach (var job in bundle.Walk(chain.Site, long.MinValue, cancel))
        {
            cancel.ThrowIfCancellationRequested();
            held++;
            if (tally.Check(job, reader) && bundle.PlaceFault(job) is { } fault and not RecordCheck.Untied)
                tally.Fault($"Job {job.Id} {fault}.");
        }

        var last = Head.Genesis;
        tally.Pass(last);
        foreach (var (link, isBreak) in bundle.Proof(chain))
        {
            if (isBreak)
                tally.Fault($"The chain is broken before job {link.Sequence + 1}: the head does not prove the jobs before that.");
            tally.Pass(last = link);
        }

        if (last != chain.Head)
            tally.Fault("The chain proof does not lead to the head that the bundle names.");
        if (chain.First > 1 || held < last.Sequence)
            tally.Unproved($"The bundle holds {held:N0} of the chain's {last.Sequence:N0} jobs, and cannot prove that no other matched.");
        return last.Sequence;
    }

    public static void CheckFiles(Bundle bundle, JobReader reader, Tally tally, CancellationToken cancel)
    {
        if (bundle.Jobs.Count != bundle.Manifest.Jobs)
            tally.Fault($"The bundle holds {bundle.Jobs.Count} jobs of the {bundle.Manifest.Jobs} that it names.");
        foreach (var skipped in bundle.Manifest.Skipped ?? [])
            tally.Unproved("The bundle says that its export had to leave out", skipped.Id);
        CheckSums(bundle, tally, cancel);

        // Nothing can be derived from jobs that are not sound.
        if (tally.HasFaults)
            return;
        HashSet<string> expected = [BundleFiles.Manifest, BundleFiles.Records, BundleFiles.Journal, BundleFiles.Index, BundleFiles.Sums];
        expected.UnionWith(bundle.Manifest.Chains.Select(chain => BundleFiles.Proof(chain.Site)));
        expected.UnionWith(CheckTimestampFiles(bundle, tally));
        if (bundle.Manifest.ExportedAt is not null)
            expected.Add(BundleFiles.Readme);
        var zone = bundle.Manifest.FindZone();
        try
        {
            foreach (var job in bundle.Jobs.Select(reader.Readings.Checked))
            {
                cancel.ThrowIfCancellationRequested();
                expected.UnionWith([BundleFiles.Pdf(job), BundleFiles.Raw(job)]);
                if (!job.IsWithheld && expected.Add(BundleFiles.Blob(job.Facts.Start)))
                    expected.UnionWith(reader.Parts.Blobs(job).Keys.Select(BundleFiles.Blob));
                CheckPdf(bundle, reader, job, zone, tally);
            }

            CheckIndex(bundle, reader, zone, tally);
            CheckReadme(bundle, tally);
            foreach (var name in bundle.Names.Except(expected))
                tally.Fault($"The file {name} was added: it belongs to no job.");
        }
        catch (ArchiveException e)
        {
            // The job is of a site that was not asked about, or one whose own verdict names it too.
            tally.Fault(e.Message);
        }
    }

    private static void CheckSums(Bundle bundle, Tally tally, CancellationToken cancel)
    {
        const int NameAt = 66;
        var unlisted = new HashSet<string>();
        foreach (var name in bundle.Names.Where(name => name != BundleFiles.Sums && !unlisted.Add(name)))
            tally.Fault($"The bundle has two files named {name}.");
        foreach (var line in bundle.Lines(BundleFiles.Sums))
        {
            cancel.ThrowIfCancellationRequested();
            var name = line.Length > NameAt ? line[NameAt..] : line;
            if (!unlisted.Remove(name))
                tally.Fault($"The file {name} is missing.");
            else if (!line.StartsWith(bundle.HashOf(name)!, StringComparison.Ordinal))
                tally.Fault($"The file {name} was edited.");
        }

        foreach (var name in unlisted)
            tally.Fault($"The file {name} is not among the bundle's sums.");
    }

    /// <returns>Their names.</returns>
    private static List<string> CheckTimestampFiles(Bundle bundle, Tally tally)
    {
        var sites = bundle.Manifest.Chains.Select(chain => chain.Site).DefaultIfEmpty();
        var files = sites.SelectMany(site => BundleFiles.Timestamps(site, bundle.Journal(site))).ToList();
        foreach (var (name, token) in files)
        {
            if (bundle.HashOf(name) is not { } hash)
                tally.Fault($"The file {name} is missing.");
            else if (hash != Blob.HashOf(token))
                tally.Fault($"The file {name} was edited: it is not the journal's token.");
        }

        return files.ConvertAll(file => file.Name);
    }

    private static void CheckPdf(Bundle bundle, JobReader reader, StoredJob job, TimeZoneInfo? zone, Tally tally)
    {
        var name = BundleFiles.Pdf(job);
        var hasMargin = bundle.Manifest.ExportedAt is not null;
        byte[] Drawn() => hasMargin ? EvidencePdf.Of(reader.Render(job), EvidencePdf.Margin(job, zone!)) : reader.Render(job).ToPdf();
        if (bundle.HashOf(name) is not { } hash)
            tally.Fault($"The file {name} is missing.");
        else if (job.IsWithheld)
            tally.Unproved("The PDF was not checked, since the bytes are withheld", job.Id);
        else if (hasMargin && zone is null)
            tally.Unproved("The PDF was not checked, since this machine does not know the bundle's time zone", job.Id);
        else if (hash == Blob.HashOf(Drawn()))
            return;
        else if (bundle.Manifest.Writer == BundleFiles.Writer)
            tally.Fault($"The file {name} was edited: it is not what the job's bytes give.");
        else
            tally.Unproved("The PDF was not checked, since another version wrote it and this one draws it differently", job.Id);
    }

    /// <summary>The README must agree with the manifest. Both could be changed together, so neither is ever called proved.</summary>
    private static void CheckReadme(Bundle bundle, Tally tally)
    {
        var manifest = bundle.Manifest;
        tally.Unproved(
            manifest.TimeZone is null
                ? "The shop's time zone is unknown: the bundle does not name it."
                : $"The bundle's README, query, export time and time zone ({manifest.TimeZone}) are the exporter's word, outside the chain."
        );
        if (manifest.ExportedAt is null)
            return;
        if (bundle.HashOf(BundleFiles.Readme) is not { } hash)
            tally.Fault($"The file {BundleFiles.Readme} is missing.");
        else if (hash == Blob.HashOf(BundleReadme.Of(manifest)))
            return;
        else if (manifest.Writer == BundleFiles.Writer)
            tally.Fault($"The file {BundleFiles.Readme} or {BundleFiles.Manifest} was edited: they do not say the same.");
        else
            tally.Unproved($"{BundleFiles.Readme} was not checked, since another version wrote it and this one writes it differently.");
    }

    private static void CheckIndex(Bundle bundle, JobReader reader, TimeZoneInfo? zone, Tally tally)
    {
        if (bundle.HashOf(BundleFiles.Index) is not { } hash)
            tally.Fault($"The file {BundleFiles.Index} is missing.");
        else if (bundle.Manifest.TimeZone is null)
            tally.Unproved($"{BundleFiles.Index} was not checked, since another version wrote it.");
        else if (zone is null)
            tally.Unproved($"{BundleFiles.Index} was not checked, since this machine does not know its time zone.");
        else if (hash == IndexHash(bundle, reader, zone))
            return;
        else if (bundle.Manifest.Writer == BundleFiles.Writer)
            tally.Fault($"The file {BundleFiles.Index} was edited: it is not what the jobs give.");
        else
            tally.Unproved($"{BundleFiles.Index} was not checked, since another version wrote it and this one writes it differently.");
    }

    private static string IndexHash(Bundle bundle, JobReader reader, TimeZoneInfo zone)
    {
        using var sha = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write))
        using (var csv = new CsvIndex(hashing, zone))
            foreach (var job in bundle.Jobs)
                csv.Add(JobSummary.Of(reader, reader.Examined(job)));
        return Convert.ToHexStringLower(sha.Hash!);
    }
}
