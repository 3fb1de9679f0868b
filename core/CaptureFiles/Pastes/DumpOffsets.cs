using System.Runtime.InteropServices;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Joins a dump's rows by their offsets, which run on for each direction or start again with each packet.</summary>
internal static class DumpOffsets
{
    /// <summary>Null if the rows' first numbers are no offsets.</summary>
    public static Reading? Follow(DumpRows dump)
    {
        int[] radixes = [16, 8, 10];
        var readings = radixes.Select(radix => Follow(dump, radix)).ToList();
        var sound = readings.FindAll(reading => reading.Fault is null);
        if (!dump.OffsetsStandOut && (sound.Count == 0 || dump.Rows.TrueForAll(row => row.IsAfterBreak)))
            return null;
        if (sound.Count == 0)
            return readings.MaxBy(reading => reading.Bytes.Count);
        if (sound.Exists(other => other.Bytes.Count != sound[0].Bytes.Count))
            sound[0].Warn("The offsets add up in more than one base, so the length is a guess. Dump it again with every row (-v).");
        return sound[0];
    }

    private static Reading Follow(DumpRows dump, int radix)
    {
        var reading = new Reading(dump.Cells.Form, $"a dump of {dump.Cells.Description}, with offsets");
        dump.Warnings.ForEach(reading.Warn);
        var margin = dump.Rows.Min(row => row.Indent);
        var next = new long?[2];
        var stated = Direction.In;
        Direction? current = null;
        var previous = default(DumpRows.Row);
        foreach (var row in dump.Rows)
        {
            stated = row.Heading.Direction ?? stated;

            // Wireshark indents what the other side sent, by a tab or four spaces.
            var direction = row.Indent > margin && row.Count > 0 ? Direction.Out : stated;
            var expected = next[(int)direction];
            var offset = row.Offset(radix);
            var startsAgain = offset == 0 && (row.IsAfterBreak || direction != current) && !row.IsAfterStar;
            var runsOn = expected is not null && !startsAgain;
            if (offset is null || (runsOn && !Reach(offset.Value - expected!.Value, row, previous, dump, reading)))
            {
                reading.Fault ??= $"has a gap or an overlap at offset {row.OffsetDigits:x4}, on line {row.Line}";
                return reading;
            }

            if (expected is null && offset != 0)
                reading.Warn($"The dump begins at offset {row.OffsetDigits:x4}, so what came before is missing.");
            if (startsAgain || direction != current || row.Heading.SaysAnything)
                reading.BeginPart(direction, row.Heading.At);
            reading.Bytes.AddRange(CollectionsMarshal.AsSpan(dump.Bytes).Slice(row.Start, row.Count));
            next[(int)direction] = offset + row.Count;
            current = direction;
            previous = row;
        }

        if (dump is { Cells.HasWords: true, ConfirmedBytes: 0 } && previous.Count > 0)
            reading.Warn("The dump does not end with its length, so it may be cut short, or its last word padded.");
        return reading;
    }

    /// <summary>Makes up the difference between the bytes so far and a row's offset, if the dump accounts for it.</summary>
    private static bool Reach(long missing, DumpRows.Row row, DumpRows.Row previous, DumpRows dump, Reading reading)
    {
        if (row.IsAfterStar && missing > 0 && previous.Count > 0)
        {
            if (reading.Bytes.Count + missing > StreamFile.LargestBytes)
            {
                reading.Fault = $"stands for more than {StreamFile.LargestBytes >> 20} MiB";
                return false;
            }

            // hexdump also folds a short last row that begins like the one above.
            if (missing % previous.Count != 0 && row.Count > 0)
                return false;
            var repeated = CollectionsMarshal.AsSpan(dump.Bytes).Slice(previous.Start, previous.Count);
            for (; missing > 0; missing -= repeated.Length)
                reading.Bytes.AddRange(repeated[..(int)Math.Min(missing, repeated.Length)]);
            return true;
        }

        // The closing offset gives the true length of a last word that was filled with zeros, or a last row filled with blanks.
        var isCharacters = dump.Cells == Cells.Characters;
        var isPadded = missing < 0 && row.Count == 0 && -missing < previous.Count && (isCharacters || dump.Cells.HasWords);
        if (!isPadded || reading.Span[^(int)-missing..].ContainsAnyExcept((byte)(isCharacters ? ' ' : 0)))
            return missing == 0;
        CollectionsMarshal.SetCount(reading.Bytes, reading.Bytes.Count + (int)missing);
        return true;
    }
}
