using System.Globalization;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>What was said around one job, and the text that its entry holds it as.</summary>
/// <param name="Steps">In order. Times count from the job's own, and those before its first bytes came before the job.</param>
/// <param name="OmitsReplies">Whether replies were left out.</param>
internal sealed record JobConversation(IReadOnlyList<Step> Steps, bool OmitsReplies)
{
    public const int MostCharacters = 8000;
    public const int LongestFoldedReply = 64;

    private const int LongestMeaning = 160;
    private const char Separator = '|';
    private const string Omitted = "omitted";
    private const string Unknown = "-";

    /// <summary>Thirty years, which keeps any sum of times within a date's range.</summary>
    private const long MostMilliseconds = 1_000_000_000_000;

    private static readonly string[] Words = ["in", "rest", "poll", "out", "real", "due", "real-due"];

    public static JobConversation InOnePiece(int length) => new([new(StepKind.In, TimeSpan.Zero, length, [])], OmitsReplies: false);

    /// <returns>Null if none was recorded.</returns>
    /// <exception cref="DamagedJobException">It is malformed, or does not cover the job's bytes.</exception>
    public static JobConversation? Of(StoredJob job)
    {
        if (job.Facts.Conversation is not { } text)
            return null;
        return Parse(text, job.Facts.Length) ?? throw new DamagedJobException(job.Id, "has a conversation that cannot be read");
    }

    /// <returns>Null if the text is not the conversation of a job of that length.</returns>
    public static JobConversation? Parse(string text, int jobLength)
    {
        if (text.Length == 0)
            return InOnePiece(jobLength);
        List<Step> steps = [];
        var parts = text.Split(Separator);
        foreach (var part in parts.Where(part => part != Omitted))
        {
            if (ParseStep(part) is not { } step || !MayFollow(step, steps.LastOrDefault()))
                return null;
            if (step.Kind == StepKind.Poll && steps.Exists(earlier => earlier.IsOfJob))
                return null;
            steps.Add(step);
        }

        return steps.Sum(step => step.Length) == jobLength ? new(steps, parts.Contains(Omitted)) : null;
    }

    public JobConversation TimedFrom(TimeSpan zero) => this with { Steps = [.. Steps.Select(step => step with { At = step.At - zero })] };

    /// <summary>Empty for a job that came in one piece and had no reply.</summary>
    public string Write()
    {
        if (!OmitsReplies && Steps is [{ Kind: StepKind.In, At: { } at }] && Milliseconds(at) == 0)
            return "";

        // Even a masked bundle holds the entry, so a card number must never get into it.
        var hidesCard = HoldsCardNumber();
        var steps = hidesCard ? [.. Steps.Where(step => step.IsOfJob)] : Steps;
        List<string> parts = [];
        var characters = 0;
        foreach (var part in steps.Select(Spell))
        {
            characters += part.Length + 1;
            if (characters > MostCharacters)
                break;
            parts.Add(part);
        }

        var left = steps.Skip(parts.Count).ToList();
        if (left.Find(step => step.IsOfJob) is { } first)
            parts.Add(Spell(new(StepKind.Rest, first.At, left.Where(step => step.IsOfJob).Sum(step => step.Length), [])));
        if (OmitsReplies || hidesCard || left.Exists(step => step.IsReply))
            parts.Add(Omitted);
        return string.Join(Separator, parts);
    }

    private static long Milliseconds(TimeSpan time) => (long)time.TotalMilliseconds;

    private static string Spell(Step step)
    {
        var isKnown = step.At is { } at && Math.Abs(Milliseconds(at)) <= MostMilliseconds;
        var time = isKnown ? Milliseconds(step.At!.Value).ToString(CultureInfo.InvariantCulture) : Unknown;
        var start = $"{time} {Words[(int)step.Kind]}";
        if (step.IsOfJob)
            return $"{start} {step.Length}";
        var repeats = step.Repeats > 1 ? $"*{step.Repeats}" : "";
        var meaning = step.Meaning.Length > LongestMeaning ? $"{step.Meaning[..LongestMeaning]}..." : step.Meaning;
        return $"{start} {Convert.ToHexString(step.Bytes)}{repeats} {meaning.Replace(Separator, '/')}".TrimEnd();
    }

    private static Step? ParseStep(string text)
    {
        if (text.Split(' ', 4) is not [var time, var word, var content, .. var meaning] || !Words.Contains(word))
            return null;
        var milliseconds = Number(time, -MostMilliseconds, MostMilliseconds);
        if (milliseconds is null && time != Unknown)
            return null;
        TimeSpan? at = milliseconds is { } known ? TimeSpan.FromMilliseconds(known) : null;
        var step = new Step((StepKind)Array.IndexOf(Words, word), at, 0, []) { Meaning = meaning.FirstOrDefault("") };
        if (step.IsOfJob)
            return Number(content, 1, int.MaxValue) is { } length ? step with { Length = length } : null;

        var factors = content.Split('*', 2);
        var hex = factors[0];
        var repeats = factors is [_, var count] ? Number(count, 2, long.MaxValue) : 1;
        if (repeats is null || hex.Length == 0 || hex.Length % 2 != 0 || !hex.All(char.IsAsciiHexDigit))
            return null;
        return step with { Bytes = Convert.FromHexString(hex), Repeats = repeats.Value };
    }

    /// <summary>Each round of a folded poll takes some of the job's bytes, which bounds what the replies unfold to.</summary>
    private static bool MayFollow(Step step, Step? previous)
    {
        if (!step.IsReply || step.Repeats == 1)
            return true;
        var mostRounds = previous is { Kind: StepKind.Poll } ? previous.Repeats : previous?.Length;
        return step.Bytes.Length <= LongestFoldedReply && step.Repeats <= mostRounds;
    }

    private static long? Number(string text, long least, long most) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
        && number >= least
        && number <= most
            ? number
            : null;

    private bool HoldsCardNumber() => HoldsCardNumber(step => step.IsReply) || HoldsCardNumber(step => step.Kind == StepKind.Poll);

    private bool HoldsCardNumber(Func<Step, bool> side)
    {
        byte[] bytes = [.. Steps.Where(side).SelectMany(step => step.Bytes)];
        return bytes.Length >= CardNumbers.FewestDigits && CardNumbers.Any(Encoding.Latin1.GetString(bytes));
    }
}
