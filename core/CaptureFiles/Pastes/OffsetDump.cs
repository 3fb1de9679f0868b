using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>
/// Rows that begin with an offset. Each way of writing cells and offsets is tried, and the one stands whose offsets add up and whose
/// text column agrees.
/// </summary>
internal static partial class OffsetDump
{
    private const int SampleCharacters = 16 << 10;

    public static Reading? Read(Paste paste)
    {
        var sample = paste.Text.AsSpan(0, Math.Min(paste.Text.Length, SampleCharacters)).ToString();
        var tries = Cells.All.Select(cells => new DumpRows(sample, cells)).ToList();
        var mostUnderstood = tries.Max(rows => rows.Understood);
        if (tries.TrueForAll(rows => rows.Rows.Count == 0))
            return null;
        var fitting = tries
            .Where(rows => rows.Understood == mostUnderstood && rows.Rows.Count > 0)
            .Where(rows => rows.Cells != Cells.HexWords || rows.FirstCellWidth > 2)
            .Select(rows => sample.Length == paste.Text.Length ? rows : new DumpRows(paste.Text, rows.Cells))
            .Select(rows => (Rows: rows, Reading: DumpOffsets.Follow(rows)))
            .Where(entry => entry.Reading is not null)
            .Select(entry => new Candidate(entry.Rows, entry.Reading!, paste.Commands.Judge(entry.Reading!.Span)))
            .OrderBy(candidate => candidate.Reading.Fault is not null)
            .ThenByDescending(candidate => candidate.Rows.Understood)
            .ThenByDescending(candidate => candidate.Likeness)
            .ThenByDescending(candidate => candidate.Rows is { Cells.Form: FormNames.Words, HasColons: false })
            .ToList();
        if (fitting.Count == 0 || !IsDump(fitting[0], paste))
            return null;

        // Whatever form was asked for, the offsets of a dump are not bytes.
        var best = fitting.Find(candidate => paste.Allows(candidate.Reading.Form) && candidate.Reading.Fault is null) ?? fitting[0];
        if (best.Reading.Fault is { } fault)
            throw new InputException($"The dump {fault}. Use --binary if it is plain text.");
        if (!paste.Allows(best.Reading.Form) && paste.Asked != FormNames.Hex)
            return null;
        var isProven = FrameHeaders.IsFrame(best.Reading.Span);
        foreach (var rival in fitting.Where(rival => !isProven && rival != best && IsRival(rival, best)))
        {
            best.Reading.OtherForms.Add(rival.Reading.Form);
            var differsInOrder = rival.Rows.Cells.Radix == best.Rows.Cells.Radix;
            if (paste.Asked != best.Reading.Form && (differsInOrder || rival.Likeness == best.Likeness))
                best.Reading.Warn($"Read as {best.Rows.Cells.Description}; no text column confirms it. Or try --as {rival.Reading.Form}.");
        }

        if (best.Rows.Cells == Cells.Characters && NamedCell().IsMatch(sample))
            best.Reading.Warn("A dump of named characters drops each byte's top bit, so bytes above 7F are wrong.");
        best.Reading.IsConvincing = true;
        return best.Reading;
    }

    private static bool IsRival(Candidate rival, Candidate best) =>
        rival.Reading.Fault is null
        && rival.Rows.Understood == best.Rows.Understood
        && !rival.Reading.Span.SequenceEqual(best.Reading.Span);

    /// <summary>A receipt's article numbers and quantities can look like a row or two.</summary>
    private static bool IsDump(Candidate candidate, Paste paste)
    {
        var rows = candidate.Rows;
        if (rows.ConfirmedBytes >= 4 || (rows.ConfirmedBytes > 0 && rows.OtherLines == 0))
            return true;
        if (rows.Contradicted * 2 > rows.Rows.Count && candidate.Likeness < Likeness.OpensWithCommand)
            return false;
        var addsUp = candidate.Reading.Fault is null && rows.Rows.Count > 1 && rows.Rows[0].Count > 1;
        var isPlainly = rows.OtherLines == 0 && rows.Rows[0].Offset(16) == 0;
        if (addsUp && (isPlainly || rows.Rows[0].Count >= 8))
            return true;
        return paste.Asked is not null || candidate.Likeness >= (rows.Cells.Radix == 16 ? Likeness.HoldsCommand : Likeness.OpensWithCommand)
            || (isPlainly && candidate.Likeness == Likeness.LineOrPoll);
    }

    [GeneratedRegex(" (?:esc| sp| nl|nul) ")]
    private static partial Regex NamedCell();

    private sealed record Candidate(DumpRows Rows, Reading Reading, Likeness Likeness);
}
