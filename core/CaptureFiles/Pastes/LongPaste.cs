namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Text that is too long to try in every form. Its start says what it is, and only hex is read to the end.</summary>
internal static class LongPaste
{
    public const int LongestInAnyForm = 4 << 20;

    private const int SampleCharacters = 64 << 10;
    private const int MostLines = 1_000_000;

    private static readonly Func<Paste, Reading?>[] Readers = [OffsetDump.Read, NumberList.Read];

    public static StreamFile Read(Paste paste, byte[] content)
    {
        var form = paste.Asked ?? Chooser.Guess(StartOf(paste), content).Form;
        if (form == FormNames.Binary)
            return new(content, $"Read as plain text, judging by its first {SampleCharacters >> 10} KiB.");
        if (form == FormNames.Hex && paste.Text.AsSpan().Count('\n') <= MostLines)
        {
            var hex = paste with { Asked = FormNames.Hex };
            var reading = Readers.Select(read => read(hex)).FirstOrDefault(one => one is not null);
            if (reading is { Fault: null } && (reading.IsConvincing || paste.Asked is not null))
                return Chooser.Finish(reading, hex);
        }

        throw new InputException(
            $"Text of over {LongestInAnyForm >> 20} MiB is read only as a hex list or a hex dump with offsets, of up to a million lines. "
                + "Split it, or use --binary if it is plain text."
        );
    }

    private static Paste StartOf(Paste paste)
    {
        var start = paste.Text.AsSpan(0, SampleCharacters);
        var end = start.Contains('\n') ? start.LastIndexOf('\n') : start.LastIndexOfAny(' ', ',');
        return paste with { Text = (end > 0 ? start[..end] : start).ToString() };
    }
}
