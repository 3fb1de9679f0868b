using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>Writes the zip that an auditor takes away. Lists that grow with it wait in scratch files.</summary>
internal sealed class BundleWriter : IExport
{
    private readonly JobReader reader;
    private readonly TimeZoneInfo zone;
    private readonly DateTimeOffset exportedAt;
    private readonly ZipWriter zip;
    private readonly Stream sums = Scratch();
    private readonly Stream records = Scratch();
    private readonly Stream index = Scratch();
    private readonly CsvIndex csv;
    private readonly HashSet<string> blobs = [];
    private readonly Dictionary<string, StoredJob> firstOfSite = [];

    /// <summary>Where each site's journal ended when its first job was added.</summary>
    private readonly Dictionary<string, long> journalAtStart = [];
    private readonly List<Skipped> skipped = [];

    /// <summary>Of the export, and of every time that the bundle holds.</summary>
    private readonly SortedSet<int> years = [];
    private long count;

    public BundleWriter(JobReader reader, TimeZoneInfo zone, Stream output)
    {
        if (reader.Store is Bundle)
            throw new InputException(
                "A bundle lacks the jobs that a new bundle's proof would need. Pass this bundle on, or export from the archive."
            );
        this.reader = reader;
        this.zone = zone;
        var clock = (reader.Store as LocalArchive)?.Clock ?? TimeProvider.System;
        exportedAt = TimeZoneInfo.ConvertTime(DateTimeOffset.FromUnixTimeSeconds(clock.GetUtcNow().ToUnixTimeSeconds()), zone);
        zip = new(output, exportedAt.DateTime);
        csv = new(index, zone);
        years.Add(exportedAt.Year);
    }

    public BundleQuery? Query { get; init; }

    public void Add(StoredJob job)
    {
        // Whatever can fail comes before the first write.
        if (!journalAtStart.ContainsKey(job.Site ?? ""))
            journalAtStart[job.Site ?? ""] = reader.Store.Journal(job.Site, newestFirst: true).FirstOrDefault()?.Sequence ?? 0;
        var pdf = EvidencePdf.Of(reader.Render(job), EvidencePdf.Margin(job, zone));
        var shown = reader.Shown(job) with { IsWithheld = reader.Withholds(job), OcrFault = null, IsUntied = false };
        if (shown.IsWithheld && (!job.Facts.MayBeWithheld || RecordCheck.TextFault(shown) is not null))
            throw new DamagedJobException(job.Id, "holds a card number, and the chain cannot prove it in masked form");
        if (shown.IsWithheld)
            shown = shown with { Revision = null, Reread = null };
        else
            AddParts(job);
        Add(BundleFiles.Pdf(job), pdf);
        records.Write([.. JsonSerializer.SerializeToUtf8Bytes(shown, ArchiveJson.Default.StoredJob), (byte)'\n']);
        csv.Add(JobSummary.Of(reader, shown));
        count++;
        years.Add(job.Facts.Time.Year);
        if (!firstOfSite.TryGetValue(job.Site ?? "", out var first) || job.Sequence < first.Sequence)
            firstOfSite[job.Site ?? ""] = job;
    }

    public void Skip(Skipped job) => skipped.Add(job);

    public void Finish(CancellationToken cancel)
    {
        csv.Dispose();
        Add(BundleFiles.Records, records);
        Add(BundleFiles.Index, index);

        // A shop's journal is taken as it stood before the proof, so that it names no job past the proof's end.
        var lastEntry = reader.Store is LocalArchive archive ? archive.Journal.Head.Sequence : long.MaxValue;
        var chains = firstOfSite.Values.Select(first => AddProof(first, cancel)).ToList();
        AddJournal(chains, lastEntry);
        if (chains.Exists(chain => reader.Store.LatestLesson(chain.Site) > journalAtStart[chain.Site ?? ""]))
            throw new ArchiveException("A layout was taught while the bundle was being written. Export it again.");
        var manifest = new BundleManifest(BundleFiles.Format, count, reader.MasksCards, chains)
        {
            Writer = BundleFiles.Writer,
            TimeZone = zone.Id,
            ExportedAt = exportedAt,
            Query = Query,
            Skipped = skipped.Count == 0 ? null : skipped,
            TimeZoneOffsets = ZoneOffset.Of(zone, years.Min - 1, years.Max + 1),
        };
        Add(BundleFiles.Readme, BundleReadme.Of(manifest));
        Add(BundleFiles.Manifest, JsonSerializer.SerializeToUtf8Bytes(manifest, ArchiveJson.Default.BundleManifest));
        zip.Add(BundleFiles.Sums, sums);
        zip.Finish();
    }

    public void Dispose()
    {
        sums.Dispose();
        records.Dispose();
        index.Dispose();
        zip.Dispose();
    }

    private static BufferedStream Scratch() => new(PrivateFiles.Scratch(), 64 << 10);

    private void AddParts(StoredJob job)
    {
        var bytes = reader.Raw(job);
        if (!blobs.Contains(job.Facts.Start))
            foreach (var (hash, blob) in reader.Parts.Blobs(job).Where(blob => blobs.Add(blob.Key)))
                Add(BundleFiles.Blob(hash), blob);
        Add(BundleFiles.Raw(job), bytes);
    }

    private ChainSpan AddProof(StoredJob first, CancellationToken cancel)
    {
        using var proof = Scratch();
        var head = ChainProof.Write(reader.Store, first, proof, cancel);
        Add(BundleFiles.Proof(first.Site), proof);
        return new(first.Site, first.Sequence, head);
    }

    /// <summary>The whole of it, so that an outage cannot be left out. It is read after the jobs, which name its entries.</summary>
    private void AddJournal(List<ChainSpan> chains, long lastEntry)
    {
        using var journal = Scratch();
        var sites = reader.Store is LocalArchive ? [null] : chains.ConvertAll(chain => chain.Site);
        foreach (var site in sites)
        {
            List<JournalEntry> stamps = [];
            foreach (var entry in reader.Store.Journal(site).TakeWhile(entry => entry.Sequence <= lastEntry))
            {
                RefuseLateReread(site ?? "", entry);
                journal.Write([.. JsonSerializer.SerializeToUtf8Bytes(entry, ArchiveJson.Default.JournalEntry), (byte)'\n']);
                if (entry.Fault is null)
                    years.Add(entry.Facts.Time.Year);
                if (entry is { Fault: null, Facts.Kind: JournalKinds.Timestamp })
                    stamps.Add(entry);
            }

            foreach (var (name, token) in BundleFiles.Timestamps(site, stamps))
                Add(name, token);
        }

        Add(BundleFiles.Journal, journal);
    }

    /// <summary>PDFs that were drawn before a reread would not be what the bundle's journal gives, and so would seem forged.</summary>
    private void RefuseLateReread(string site, JournalEntry entry)
    {
        if (!firstOfSite.TryGetValue(site, out var first) || entry.Sequence <= journalAtStart[site])
            return;
        if (Reread.Of(entry)?.Touches(first.Sequence, long.MaxValue) == true)
            throw new ArchiveException("Jobs were reread while the bundle was being written. Export it again.");
    }

    private void Add(string name, byte[] content) => Add(name, new MemoryStream(content));

    private void Add(string name, Stream content)
    {
        zip.Add(name, content);
        content.Position = 0;
        sums.Write(Encoding.UTF8.GetBytes($"{Convert.ToHexStringLower(SHA256.HashData(content))}  {name}\n"));
    }
}
