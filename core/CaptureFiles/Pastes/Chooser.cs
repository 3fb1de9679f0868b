namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Tries the families of forms, those with the most structure first.</summary>
internal static class Chooser
{
    private static readonly Func<Paste, Reading?>[] Readers =
    [
        OffsetDump.Read,
        SystemCalls.Read,
        Base64Text.ReadPackets,
        NumberList.Read,
        SourceCode.Read,
        ByteLog.Read,
        Base64Text.Read,
        ManualNotation.Read,
        MarkedText.ReadEscapes,
        MarkedText.ReadNames,
        MarkedText.ReadUrl,
        MarkedText.ReadCarets,
        QuotedData.Read,
    ];

    public static StreamFile Guess(Paste paste, byte[] content)
    {
        if (Excerpts.FirstFenced(paste) is { } block && Guess(block, content) is { Form: not FormNames.Binary } fenced)
            return fenced with { Note = $"Only the first block between ``` marks was read. {fenced.Note}".TrimEnd() };

        string? doubt = null;
        List<string> others = [];
        foreach (var reading in Readings(paste))
        {
            if (reading is { IsConvincing: true, Fault: null })
                return Finish(reading, paste);
            doubt ??= reading.Doubt;
            if (reading is { Doubt: not null, Fault: null })
                others.AddRange([reading.Form, .. reading.OtherForms]);
        }

        doubt ??= Excerpts.Doubt(paste);
        return new(content, doubt) { HowRead = "Read as plain text.", OtherForms = [.. others.Distinct()] };
    }

    public static StreamFile Insist(Paste paste, string form)
    {
        Reading? possible = null;
        string? fault = null;
        foreach (var reading in Readings(paste))
        {
            if (reading is { IsConvincing: true, Fault: null })
                return Finish(reading, paste);
            fault ??= reading.Fault;
            if (reading.Fault is null)
                possible ??= reading;
        }

        if (possible is not null)
            return Finish(possible, paste);

        // A .hex file, or --hex, may hold hex in any dress, such as a C array.
        if (form == FormNames.Hex && SourceCode.Read(paste with { Asked = null }) is { IsConvincing: true, Fault: null } code)
            return Finish(code, paste);
        if (form == FormNames.Hex && MarkedText.ReadEscapes(paste with { Asked = null }) is { IsConvincing: true, Fault: null } escaped)
            return Finish(escaped, paste);
        throw new InputException($"The input is not {form}: {fault ?? "nothing in it has that form"}.");
    }

    private static IEnumerable<Reading> Readings(Paste paste) => Readers.Select(read => read(paste)).OfType<Reading>();

    public static StreamFile Finish(Reading reading, Paste paste)
    {
        var parts = reading.Parts();
        var how = $"Read as {reading.Description}";
        if (FrameHeaders.Strip(parts, reading, paste.Commands) is { } payloads)
        {
            parts = payloads;
            how += ", without the packets' headers";
        }

        var sent = Join(parts, Direction.In);
        var replies = Join(parts, Direction.Out);
        if (sent.Length == 0 ? replies.Length > 0 : !paste.Commands.AreIn(sent) && paste.Commands.AreIn(replies))
        {
            parts = parts.ConvertAll(part => part with { Direction = part.Direction == Direction.In ? Direction.Out : Direction.In });
            (sent, replies) = (replies, sent);
            reading.Warn("The side marked as received was taken for the till, since the other sent no command.");
        }

        if (PacketCapture.IsOne(sent))
            reading.Warn("The bytes are a packet capture file. Save them as a file and read that.");

        var began = parts.Find(part => part.At is not null)?.At;
        return new(sent, reading.Warnings.Count > 0 ? string.Join(' ', reading.Warnings) : null)
        {
            Form = reading.Form,
            HowRead = how + (replies.Length > 0 ? ". The printer's replies are no part of the job." : "."),
            OtherForms = [.. reading.OtherForms.Append(FormNames.Binary).Distinct().Where(other => other != reading.Form)],
            Conversation = replies.Length > 0 || began is not null ? new(Since(began, parts)) : null,
        };
    }

    /// <summary>A log's clock may pass midnight or be set back. A conversation's never runs backwards.</summary>
    private static List<Exchange> Since(TimeSpan? began, List<Exchange> parts)
    {
        if (began is not { } last)
            return parts;
        var elapsed = TimeSpan.Zero;
        List<Exchange> timed = [];
        foreach (var part in parts)
        {
            var step = (part.At ?? last) - last;
            if (step < TimeSpan.FromHours(-12))
                step += TimeSpan.FromDays(1);
            if (step > TimeSpan.Zero)
                elapsed += step;
            last = part.At ?? last;
            timed.Add(part with { At = elapsed });
        }

        return timed;
    }

    private static byte[] Join(List<Exchange> parts, Direction direction)
    {
        using var joined = new MemoryStream();
        foreach (var part in parts.Where(part => part.Direction == direction))
            joined.Write(part.Bytes);
        return joined.ToArray();
    }
}
