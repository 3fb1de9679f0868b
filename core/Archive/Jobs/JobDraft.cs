using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>A job on its way into the archive. Reading it is left to the writer, off the path that answers the till.</summary>
internal sealed class JobDraft(Origin origin, JobContent content, string end)
{
    private Description? description;

    public JobDraft(Origin origin, byte[] bytes, JobStart start, string end, bool truncated = false)
        : this(origin, new JobContent(bytes, start, truncated), end) { }

    public JobDraft(Origin origin, SplitJob job)
        : this(origin, job.Bytes, job.Start, job.End.Name(), job.Truncated) { }

    public byte[] Bytes => content.Bytes;

    public bool Unforwarded { get; init; } = origin.PassesThrough;

    /// <summary>Set for a record that the archive writes about itself. Its bytes are its text.</summary>
    public string? Kind { get; init; }

    public Blob[] Blobs => Read().Blobs;

    /// <summary>A record that the archive writes about itself.</summary>
    public static JobDraft OwnRecord(string kind, byte[] json, DateTime time, string who) =>
        new(new(time, "", "archive", who), json, JobStart.PowerOn(BuiltIn.Profiles.Default), kind) { Kind = kind };

    public static DateTime ToMilliseconds(DateTime time) => new(time.Ticks - (time.Ticks % TimeSpan.TicksPerMillisecond), DateTimeKind.Utc);

    public Description Read() =>
        description ??= Describe(Kind is null ? content : content.ReadAs(new(Encoding.UTF8.GetString(Bytes), "", "[]", Kind)));

    /// <summary>The same job with nothing derived from its bytes, for when that cannot be stored.</summary>
    public JobDraft WithoutReading()
    {
        var bare = new JobDraft(origin, content, end) { Unforwarded = Unforwarded, Kind = Kind };
        var none = Reading.None(Problem.Limit, "The job's text could not be stored. Its bytes are kept.");
        bare.description = Describe(content.ReadAs(none with { Kind = Kind ?? none.Kind }));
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

    private Description Describe(JobContent source)
    {
        var derived = source.Read();
        var reading = derived.Reading;
        var facts = new JobFacts
        {
            Time = ToMilliseconds(origin.Time),
            Printer = origin.Printer,
            Transport = origin.Transport,
            Sender = origin.Sender,
            Kind = reading.Kind,
            End = end,
            Truncated = source.Truncated,
            Length = Bytes.Length,
            Sha256 = derived.Sha256,
            Start = derived.Blobs[0].Hash,
            Profile = source.Start.Profile.Name,
            Reading = derived.ReadingHash,
            Reader = derived.Reader,
            Format = reading.Format,
            Cuts = reading.Cuts,
            Pulses = reading.Pulses,
            Beeps = reading.Beeps,
            ImageOnly = reading.ImageOnly,
            Card = reading.Card,
            Masked = derived.MaskedHash,
            PassesThrough = origin.PassesThrough,
            CapturedAt = origin.CapturedAt is { } captured ? ToMilliseconds(captured) : null,
            CopyOf = origin.CopyOf,
            Conversation = origin.Conversation?.Write(),
        };
        return new(facts, reading, derived.Blobs, derived.Packed);
    }

    /// <summary>All that is slow to work out, and needs neither the database nor the job's place in the chain.</summary>
    internal sealed record Description(JobFacts Facts, Reading Reading, Blob[] Blobs, PackedJob Packed);
}
