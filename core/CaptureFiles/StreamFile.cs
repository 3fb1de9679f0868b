using VirtualPrinter.CaptureFiles.Pastes;

namespace VirtualPrinter.CaptureFiles;

internal enum InputFormat
{
    Auto,
    Hex,
    Binary,
}

/// <summary>A stream from a file or a paste: the bytes themselves, or one of the ways that people write them down.</summary>
/// <param name="Bytes">The stream.</param>
/// <param name="Note">A warning: another reading was as plausible, or something was cut short or left out.</param>
internal sealed record StreamFile(byte[] Bytes, string? Note = null)
{
    public const int LargestBytes = 64 << 20;

    /// <summary>Every name that <c>--as</c> takes.</summary>
    public static IReadOnlyList<string> Forms => FormNames.All;

    /// <summary>Set where the input has directions or times. What the till sent in it is <see cref="Bytes"/>.</summary>
    public Conversation? Conversation { get; init; }

    /// <summary>The name of the reading, one of <see cref="Forms"/>.</summary>
    public string Form { get; init; } = FormNames.Binary;

    /// <summary>A sentence that says how the input was read.</summary>
    public string HowRead { get; init; } = "Read as it stands.";

    /// <summary>The names of other readings that are plausible too.</summary>
    public IReadOnlyList<string> OtherForms { get; init; } = [];

    /// <param name="content">The file.</param>
    /// <param name="commands">How printer commands begin. A reading of text that holds one is taken to be what was meant.</param>
    /// <param name="format">What the user says it is.</param>
    /// <param name="form">The same, as one of <see cref="Forms"/>. It goes before <paramref name="format"/>.</param>
    /// <param name="documentName">Names the printer language that some text is a document in; null if it is in none.</param>
    public static StreamFile Read(
        byte[] content,
        IEnumerable<byte[]> commands,
        InputFormat format = InputFormat.Auto,
        string? form = null,
        Func<byte[], string?>? documentName = null
    )
    {
        form ??= format switch
        {
            InputFormat.Hex => FormNames.Hex,
            InputFormat.Binary => FormNames.Binary,
            _ => null,
        };
        if (form is not null && !Forms.Contains(form))
            throw new InputException($"There is no form named \"{form}\". The forms are {string.Join(", ", Forms)}.");
        if (form == FormNames.Binary)
            return new(content);

        // A document may hold hex or base64 of its own, and is no way of writing that down.
        if (form is null && documentName?.Invoke(content) is { } name)
            return new(content) { HowRead = $"Read as {name}." };

        SpoolFile.Refuse(content);
        if (Paste.From(content, new([.. commands]), form) is not { } paste)
            return form is null ? AsItStands(content) : throw new InputException($"The input is binary, not {form}. Use --binary.");
        if (paste.Text.Length > LongPaste.LongestInAnyForm)
            return LongPaste.Read(paste, content);
        return form is null ? Chooser.Guess(paste, content) : Chooser.Insist(paste, form);
    }

    private static StreamFile AsItStands(byte[] content)
    {
        var packing = content switch
        {
            [0x1F, 0x8B, 0x08, ..] => "gzip",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "zstd",
            [0x04, 0x22, 0x4D, 0x18, ..] => "lz4",
            [(byte)'P', (byte)'K', 3, 4, ..] => "zip",
            _ => null,
        };
        return new(content, packing is null ? null : $"Read as it stands, though it looks like a {packing} file. Unpack it first.");
    }
}
