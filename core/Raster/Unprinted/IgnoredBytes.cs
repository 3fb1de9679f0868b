namespace VirtualPrinter.Raster;

/// <summary>Reads what a deselected printer passes over, as a second printer that has no paper would.</summary>
internal sealed class IgnoredBytes(Profile model, SentText sent)
{
    /// <summary>A customer display's commands are US and a letter.</summary>
    private const int DisplayCommandBytes = 2;

    private readonly List<byte> stretch = [];
    private Interpreter? reader;

    public void Add(ReadOnlySpan<byte> bytes, PrintSettings settings)
    {
        reader ??= JobStart.PowerOn(model).Interpreter();
        if (stretch.Count == 0)
            reader.Settings = settings with { Deselected = false };
        stretch.AddRange(bytes);
    }

    /// <summary>Hands over the words of what has been added since the last time.</summary>
    public void Finish()
    {
        if (reader is null || stretch.Count == 0)
            return;
        var ignored = new SentText(paper: null);
        reader.Paper = ignored;
        var bytes = stretch.ToArray().AsSpan();
        for (var at = 0; at < bytes.Length;)
        {
            if (bytes[at] is ControlCodes.Us or ControlCodes.Cr)
                ignored.EndLine();

            // Negative offsets keep these symbols from being taken for any on the paper.
            at += bytes[at] == ControlCodes.Us ? DisplayCommandBytes : reader.Step(bytes[at..], at - int.MaxValue).Command.Length;
        }

        sent.Add(ignored);
        stretch.Clear();
    }
}
