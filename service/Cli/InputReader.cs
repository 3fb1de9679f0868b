namespace VirtualPrinter.Service;

/// <summary>Reads files as the <see cref="InputFlags"/> say, and tells on standard error how it did.</summary>
internal sealed record InputReader(Terminal Terminal, InputFormat Format, string? Form, int? Stream)
{
    private const string AsItStands = "binary";

    /// <summary>Whether notes begin with the file's name, for a command that reads several.</summary>
    public bool NamesFiles { get; init; }

    public InputFile Open(string path) => new(path, Terminal);

    public bool IsCapture(InputFile file) => file.IsCapture && Format == InputFormat.Auto && Form is null;

    public StreamFile Read(string path)
    {
        using var file = Open(path);
        return Read(file);
    }

    public StreamFile Read(InputFile file)
    {
        var stream = IsCapture(file) ? ReadCapture(file) : ReadContent(file);
        Tell(file, Account(stream));
        if (stream.Bytes.Length > 0)
            return stream;
        throw new InputException(stream.Form == AsItStands ? $"{file.Name} is empty." : $"{file.Name} holds nothing that a till sent.");
    }

    public CapturedStreams List(InputFile file)
    {
        if (!file.IsCapture)
            throw NoCapture(file);
        using var capture = file.Reopen();
        var streams = PacketCapture.List(capture);
        Tell(file, streams.Note);
        return streams;
    }

    private static InputException NoCapture(InputFile file) => new($"{file.Name} is not a packet capture, so it has no streams.");

    private static string Account(StreamFile stream)
    {
        // A note on a stream that is taken as it stands says so itself.
        var isSaid = stream.Form == AsItStands || stream.Note?.StartsWith(stream.HowRead, StringComparison.Ordinal) == true;
        var howRead = isSaid ? null : stream.HowRead;
        bool IsNamed(string form) => stream.Note is { } note && (note.Contains($"--as {form}") || note.Contains($"--{form}"));
        var unnamed = stream.OtherForms.Where(form => !IsNamed(form)).Select(form => $"--as {form}").ToList();
        var offer = unnamed.Count == 0 ? null : $"For another reading, use {string.Join(" or ", unnamed)}.";
        return string.Join(' ', new[] { howRead, stream.Note, offer }.OfType<string>());
    }

    private StreamFile ReadContent(InputFile file)
    {
        if (Stream is not null)
            throw file.IsCapture ? new InputException("With --stream, leave out --as, --hex and --binary.") : NoCapture(file);
        var isNamedHex = Path.GetExtension(file.Path).Equals(".hex", StringComparison.OrdinalIgnoreCase);
        var format = Format == InputFormat.Auto && isNamedHex ? InputFormat.Hex : Format;
        return StreamFile.Read(file.Content(), BuiltIn.TellingPrefixes, format, Form, BuiltIn.DocumentName);
    }

    private StreamFile ReadCapture(InputFile file)
    {
        try
        {
            return PacketCapture.Read(file.Reopen, Stream);
        }
        catch (StreamChoiceException e)
        {
            // The message goes on to name a few conversations on one line. A terminal has room for all of them.
            Terminal.Error.Write(StreamTable.Of(e.Streams));
            throw new InputException(e.Advice, e);
        }
    }

    private void Tell(InputFile file, string? note)
    {
        if (!string.IsNullOrEmpty(note))
            Terminal.Note(NamesFiles ? $"{file.Name}: {note}" : note);
    }
}
