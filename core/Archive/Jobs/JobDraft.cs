using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>A job on its way into the archive. Reading it is left to the writer, off the path that answers the till.</summary>
internal sealed class JobDraft(Origin origin, byte[] bytes, JobStart start, string end, bool truncated = false)
{
    // Nearly every job starts as the one before it did.
    private static Tuple<JobStart, Blob[]>? lastPacked;

    private Description? reading;

    public JobDraft(Origin origin, SplitJob job)
        : this(origin, job.Bytes, job.Start, job.End.Name(), job.Truncated) { }

    public byte[] Bytes => bytes;

    public bool Unforwarded { get; init; } = origin.PassesThrough;

    /// <summary>Set for a record that the archive writes about itself. Its bytes are its text.</summary>
    public string? Kind { get; init; }

    public Blob[] Blobs => Read().Blobs;

    /// <summary>A record that the archive writes about itself.</summary>
    public static JobDraft OwnRecord(string kind, byte[] json, DateTime time, string who) =>
        new(new(time, "", "archive", who), json, JobStart.PowerOn(BuiltIn.Profiles.Default), kind) { Kind = kind };

    public static Blob[] Pack(JobStart start) =>
        (lastPacked is { } last && last.Item1 == start ? last : lastPacked = Tuple.Create(start, start.Pack())).Item2;

    public static string Joined(Receipt receipt) =>
        receipt.List.Items.Exists(item => item is GlyphRun { Wrapped: true }) ? new RunningText(receipt.List).BrokenLines() : "";

    public static DateTime ToMilliseconds(DateTime time) => new(time.Ticks - (time.Ticks % TimeSpan.TicksPerMillisecond), DateTimeKind.Utc);

    public Description Read()
    {
        try
        {
            return reading ??= Kind is null ? Describe(new Receipt(bytes, start)) : Describe(null, Encoding.UTF8.GetString(bytes));
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // A fault of ours in layout must not cost the till's bytes.
            return reading ??= Describe(
                null,
                "",
                new(0, Problem.NotDrawn.Code, $"The job could not be laid out ({e.GetType().Name}). Its bytes are kept.")
            );
        }
    }

    /// <summary>The same job with nothing derived from its bytes, for when that cannot be stored.</summary>
    public JobDraft WithoutReading()
    {
        var bare = new JobDraft(origin, bytes, start, end, truncated) { Unforwarded = Unforwarded, Kind = Kind };
        bare.reading = bare.Describe(null, "", new(0, Problem.Limit.Code, "The job's text could not be stored. Its bytes are kept."));
        return bare;
    }

    public StoredJob Link(Head previous)
    {
        var (facts, text, joined, findings, _) = Read();
        facts = facts with { Sequence = previous.Sequence + 1 };
        var entry = JsonSerializer.Serialize(facts, ArchiveJson.Default.JobFacts);
        return new(entry, text, joined, findings, previous.Hash, Chain.Link(previous.Hash, Chain.Digest(entry)))
        {
            Sequence = facts.Sequence,
            Facts = facts,
            Unforwarded = Unforwarded,
        };
    }

    private Description Describe(Receipt? receipt, string ownText = "", Diagnostic? failure = null)
    {
        var text = receipt?.Text ?? ownText;
        var joined = receipt is null ? "" : Joined(receipt);
        var diagnostics = receipt?.Diagnostics ?? (failure is null ? [] : [failure]);
        var findings = JsonSerializer.Serialize(
            [.. diagnostics.Select(d => (string[])[$"{d.Offset}", d.Code, d.Message])],
            ArchiveJson.Default.StringArrayArray
        );
        var blobs = Pack(receipt?.NeededStart ?? start);
        var hasCard = receipt is not null && CardMask.IsNeeded(receipt, bytes, start);
        var facts = new JobFacts
        {
            Time = ToMilliseconds(origin.Time),
            Printer = origin.Printer,
            Transport = origin.Transport,
            Sender = origin.Sender,
            Kind = Kind ?? KindOf(receipt),
            End = end,
            Truncated = truncated,
            Length = bytes.Length,
            Sha256 = Blob.HashOf(bytes),
            Start = blobs[0].Hash,
            Profile = start.Profile.Name,
            Reading = StoredJob.ReadingHash(text, joined, findings),
            Reader = receipt is null ? 0 : JobFacts.CurrentReader,
            Format = receipt?.Format,
            Cuts = receipt?.Cuts ?? 0,
            Pulses = receipt?.DrawerPulses ?? 0,
            Beeps = receipt?.List.Marks.Count(mark => mark.Kind == MarkKind.Beep) ?? 0,
            ImageOnly = string.IsNullOrWhiteSpace(text) && receipt?.List.Items.Exists(item => item is Picture) == true,
            Card = hasCard,
            Masked = hasCard ? MaskedReading(findings) : null,
            PassesThrough = origin.PassesThrough,
        };
        return new(facts, text, joined, findings, blobs);
    }

    private string MaskedReading(string findings)
    {
        var masked = new Receipt(bytes, start);
        CardMask.Apply(masked);
        return StoredJob.ReadingHash(masked.Text, Joined(masked), findings);
    }

    private string KindOf(Receipt? receipt)
    {
        if (receipt is { IsForeign: true })
            return JobKinds.Foreign;
        return receipt is null || truncated || (receipt.Effects & Effect.Print) != 0 ? JobKinds.Receipt : JobKinds.Event;
    }

    internal sealed record Description(JobFacts Facts, string Text, string Joined, string Findings, Blob[] Blobs);
}
