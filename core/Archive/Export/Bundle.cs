using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>An export bundle as a store. Its records are held in memory; bytes are read from the zip as needed.</summary>
internal sealed class Bundle : IJobStore
{
    private const int LargestFile = 32 << 20;
    private readonly ZipArchive zip;
    private readonly Dictionary<string, StoredJob> byId = [];
    private readonly Lazy<Dictionary<(string Id, string Hash), string?>> placeFaults;
    private readonly ILookup<string?, JournalEntry> journals;
    private readonly Dictionary<string, Rereads> rereads;
    private readonly Dictionary<string, Layouts> layouts;
    private readonly Dictionary<string, ReprintIndex> reprints;
    private readonly Readings readings;

    public Bundle(string path)
    {
        readings = new(this);
        try
        {
            zip = ZipFile.OpenRead(path);
            var manifest = Read(BundleFiles.Manifest) ?? throw new InvalidDataException("it has no manifest.json");
            Manifest = JsonSerializer.Deserialize(manifest, ArchiveJson.Default.BundleManifest) is { Chains: not null } parsed
                ? parsed
                : throw new InvalidDataException("its manifest is malformed");
            if (Manifest.Format > BundleFiles.Format)
                throw new InvalidDataException($"it has format {Manifest.Format}, which needs a newer VirtualPrinter");
            if (Manifest.Chains.Exists(chain => chain?.Head is null) || Manifest.Skipped?.Exists(job => job?.Id is null) == true)
                throw new InvalidDataException("its manifest is malformed");
            if (Manifest.Chains.DistinctBy(chain => chain.Site).Count() < Manifest.Chains.Count)
                throw new InvalidDataException("its manifest names a site twice");
            Jobs = [.. Lines(BundleFiles.Records).Select(ParseJob)];
            foreach (var job in Jobs)
                byId[job.Id] = job;
            journals = Lines(BundleFiles.Journal).Select(ParseJournalEntry).ToLookup(entry => entry.Site);
            if (journals.Any(journal => !Manifest.Chains.Select(chain => chain.Site).DefaultIfEmpty().Contains(journal.Key)))
                throw new InvalidDataException("its journal has entries of a site that it holds no jobs of");
            rereads = journals.ToDictionary(journal => journal.Key ?? "", journal => new Rereads(journal));
            layouts = journals.ToDictionary(journal => journal.Key ?? "", journal => new Layouts(journal));
            reprints = journals.ToDictionary(journal => journal.Key ?? "", journal => new ReprintIndex(journal.Reverse));
            placeFaults = new(FollowProofs);
        }
        catch (Exception e) when (e is InvalidDataException or JsonException or IOException or UnauthorizedAccessException)
        {
            zip?.Dispose();
            throw new InputException($"{path} cannot be read as an export bundle: {e.Message.TrimEnd('.')}.", e);
        }
    }

    public BundleManifest Manifest { get; }

    /// <summary>Oldest first.</summary>
    public List<StoredJob> Jobs { get; }

    public IEnumerable<string> Names => zip.Entries.Select(entry => entry.FullName).Where(name => !name.EndsWith('/'));

    public IReadOnlyList<ChainSpan> Chains() => Manifest.Chains;

    public IEnumerable<StoredJob> Find(JobQuery query, CancellationToken cancel = default)
    {
        var ordered = query.OldestFirst ? Jobs : Enumerable.Reverse(Jobs);
        if (query.Cursor is { } cursor)
            ordered = byId.ContainsKey(cursor) ? ordered.SkipWhile(job => job.Id != cursor).Skip(1) : throw JobQuery.BadCursor(cursor);
        return ordered
            .Where(job => !IsDoubled(job) && (query.Site is null || job.Site is null || job.Site == query.Site))
            .Matching(query, readings);
    }

    public IEnumerable<StoredJob> Walk(string? site, long from, CancellationToken cancel = default) =>
        Jobs.Where(job => job.Site == site && job.Sequence >= from).OrderBy(job => job.Sequence);

    public StoredJob? Get(string id) => byId.GetValueOrDefault(id);

    public byte[]? Raw(StoredJob job) => Read(BundleFiles.Raw(job));

    public byte[]? Blob(string? site, string hash) => Read(BundleFiles.Blob(hash));

    public IEnumerable<JournalEntry> Journal(string? site, bool newestFirst = false) =>
        newestFirst ? journals[site].Reverse() : journals[site];

    public Rereads Rereads(string? site) => rereads.GetValueOrDefault(site ?? "", Archive.Rereads.None);

    public Layouts Layouts(string? site, bool refresh = false) => layouts.GetValueOrDefault(site ?? "", Archive.Layouts.None);

    public IReadOnlyList<ReprintNote> ReprintsOf(StoredJob job) =>
        reprints.GetValueOrDefault(job.Site ?? "")?.Of(job.Sequence, journalEnd: long.MaxValue) ?? [];

    public bool IsFindable(StoredJob job) => true;

    public string? PlaceFault(StoredJob job) =>
        placeFaults.Value.GetValueOrDefault((job.Id, job.Hash), "is not the job that the chain proof holds");

    public IEnumerable<(string? Site, long Sequence)> Strays(string? site) =>
        Jobs.Where(job => IsDoubled(job) || !Manifest.Chains.Exists(chain => chain.Site == job.Site))
            .Select(job => (job.Site, job.Sequence));

    public IEnumerable<(Head Link, bool IsBreak)> Proof(ChainSpan chain) =>
        ChainProof.Read(Lines(BundleFiles.Proof(chain.Site)), chain.First);

    public IEnumerable<string> Lines(string name)
    {
        if (zip.GetEntry(name) is not { } entry)
            yield break;
        using var reader = Locked(() => new StreamReader(entry.Open()));
        while (Locked(reader.ReadLine) is { } line)
            yield return line;
    }

    /// <returns>Null if there is no such file.</returns>
    public string? HashOf(string name) =>
        Locked(() =>
        {
            using var file = zip.GetEntry(name)?.Open();
            return file is null ? null : Convert.ToHexStringLower(SHA256.HashData(file));
        });

    public void Dispose() => zip.Dispose();

    private static JournalEntry ParseJournalEntry(string line) =>
        JsonSerializer.Deserialize(line, ArchiveJson.Default.JournalEntry)
            is { Entry: not null, Previous: not null, Hash: not null, Site: not "" } entry
            ? entry
            : throw new InvalidDataException($"a line of {BundleFiles.Journal} lacks a field");

    private bool IsDoubled(StoredJob job) => !ReferenceEquals(byId[job.Id], job);

    private StoredJob ParseJob(string line)
    {
        var job = JsonSerializer.Deserialize(line, ArchiveJson.Default.StoredJob);
        if (job is not { Entry: not null, Text: not null, Joined: not null, Findings: not null, Previous: not null, Hash: not null })
            throw new InvalidDataException($"a line of {BundleFiles.Records} lacks a field");
        var lacksBytes = Manifest.CardsMasked && zip.GetEntry(BundleFiles.Raw(job)) is null;
        return lacksBytes && RecordCheck.EntryFault(job) is null && job.Facts.MayBeWithheld ? job with { IsWithheld = true } : job;
    }

    /// <summary>The jobs on a proof that leads to its head. Those before a break in it are untied, and the rest have no fault.</summary>
    private Dictionary<(string Id, string Hash), string?> FollowProofs()
    {
        Dictionary<(string Id, string Hash), string?> all = [];
        foreach (var chain in Manifest.Chains)
        {
            List<StoredJob> own = [];
            var beforeBreak = 0;
            Head? last = null;
            foreach (var (link, isBreak) in Proof(chain))
            {
                if (isBreak)
                    beforeBreak = own.Count;
                else if (last is not null && Get(StoredJob.IdOf(chain.Site, link.Sequence)) is { } job && job.Hash == link.Hash)
                    own.Add(job);
                last = link;
            }

            if (last != chain.Head)
                continue;
            foreach (var (at, job) in own.Index())
                all[(job.Id, job.Hash)] = at < beforeBreak ? RecordCheck.Untied : null;
        }

        return all;
    }

    private byte[]? Read(string name) =>
        Locked(() =>
        {
            if (zip.GetEntry(name) is not { Length: <= LargestFile } entry)
                return null;
            using var file = entry.Open();
            var bytes = new byte[entry.Length];
            file.ReadExactly(bytes);
            return bytes;
        });

    private T Locked<T>(Func<T> read)
    {
        try
        {
            lock (zip)
                return read();
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"The bundle's zip file is damaged: {e.Message.TrimEnd('.')}.", e);
        }
    }
}
