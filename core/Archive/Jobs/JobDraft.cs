using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>A job on its way into the archive. Reading it is left to the writer, off the path that answers the till.</summary>
internal sealed class JobDraft(Origin origin, byte[] bytes, JobStart start, string end, bool truncated = false)
{
    // Nearly every job starts as the one before it did.
    private static Tuple<JobStart, Blob[]>? lastPacked;

    private Description? description;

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

    public static DateTime ToMilliseconds(DateTime time) => new(time.Ticks - (time.Ticks % TimeSpan.TicksPerMillisecond), DateTimeKind.Utc);

    public Description Read()
    {
        if (description is not null)
            return description;
        if (Kind is not null)
            return description = Describe(new(Encoding.UTF8.GetString(bytes), "", "[]", Kind), null);
        var (reading, receipt) = Reading.Derive(bytes, start, truncated);
        return description = Describe(reading, receipt);
    }

    /// <summary>The same job with nothing derived from its bytes, for when that cannot be stored.</summary>
    public JobDraft WithoutReading()
    {
        var bare = new JobDraft(origin, bytes, start, end, truncated) { Unforwarded = Unforwarded, Kind = Kind };
        var none = Reading.None(Problem.Limit, "The job's text could not be stored. Its bytes are kept.");
        bare.description = bare.Describe(none with { Kind = Kind ?? none.Kind }, null);
        return bare;
    }

    /// <param name="previous">The head of the jobs' chain.</param>
    /// <param name="journal">The head of the journal.</param>
    public StoredJob Link(Head previous, Head? journal = null)
    {
        var reading = Read().Reading;
        var facts = Read().Facts with { Sequence = previous.Sequence + 1, Journal = journal is { Sequence: > 0 } ? $"{journal}" : null };
        var entry = JsonSerializer.Serialize(facts, ArchiveJson.Default.JobFacts);
        return new(entry, reading.Text, reading.Joined, reading.Findings, previous.Hash, Chain.Link(previous.Hash, Chain.Digest(entry)))
        {
            Sequence = facts.Sequence,
            Facts = facts,
            Unforwarded = Unforwarded,
        };
    }

    private Description Describe(Reading reading, Receipt? receipt)
    {
        var blobs = Pack(receipt?.NeededStart ?? start);
        var facts = new JobFacts
        {
            Time = ToMilliseconds(origin.Time),
            Printer = origin.Printer,
            Transport = origin.Transport,
            Sender = origin.Sender,
            Kind = reading.Kind,
            End = end,
            Truncated = truncated,
            Length = bytes.Length,
            Sha256 = Blob.HashOf(bytes),
            Start = blobs[0].Hash,
            Profile = start.Profile.Name,
            Reading = StoredJob.ReadingHash(reading.Text, reading.Joined, reading.Findings),
            Reader = receipt is null ? 0 : Reading.CurrentReader,
            Format = reading.Format,
            Cuts = reading.Cuts,
            Pulses = reading.Pulses,
            Beeps = reading.Beeps,
            ImageOnly = reading.ImageOnly,
            Card = reading.Card,
            Masked = reading.Card ? MaskedHash(reading) : null,
            PassesThrough = origin.PassesThrough,
            CapturedAt = origin.CapturedAt is { } captured ? ToMilliseconds(captured) : null,
            CopyOf = origin.CopyOf,
            Conversation = origin.Conversation?.Write(),
        };
        return new(facts, reading, blobs, PackedJob.Of(reading, bytes));
    }

    private string MaskedHash(Reading reading)
    {
        var receipt = new Receipt(bytes, start);
        CardMask.Apply(receipt, bytes, start);
        var masked = reading.WithTextOf(receipt);
        return StoredJob.ReadingHash(masked.Text, masked.Joined, masked.Findings);
    }

    /// <summary>All that is slow to work out, and needs neither the database nor the job's place in the chain.</summary>
    internal sealed record Description(JobFacts Facts, Reading Reading, Blob[] Blobs, PackedJob Packed);
}
