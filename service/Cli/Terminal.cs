using System.Text;

namespace VirtualPrinter.Service;

/// <summary>A command's standard streams.</summary>
internal sealed record Terminal(Func<Stream> Input, Func<Stream> Bytes, TextWriter Out, TextWriter Error)
{
    private static readonly UTF8Encoding NoMark = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Whether a person is at the input, and not a pipe or a file.</summary>
    public bool IsInteractive { get; init; }

    public static TextWriter Utf8(Stream stream) => TextWriter.Synchronized(new StreamWriter(stream, NoMark) { AutoFlush = true });

    public static void UseUtf8()
    {
        try
        {
            Console.OutputEncoding = NoMark;
        }
        catch (IOException)
        {
            // There is no console.
        }
    }

    /// <summary>Receipt text must not steer the terminal.</summary>
    public static string Safe(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') ? ' ' : c));

    public static string Count(long count, string noun = "job") => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public void Note(string note) => Error.WriteLine($"note: {Safe(note)}");

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
            Error.WriteLine($"warning: {Safe(warning)}");
    }

    /// <summary>Asks, and takes anything but yes for no.</summary>
    public bool Confirms(string question)
    {
        Error.Write($"{question} [y/N] ");
        using var answers = new StreamReader(Input());
        return answers.ReadLine()?.Trim().ToLowerInvariant() is "y" or "yes";
    }

    /// <summary>A file's content, or standard input's for "-".</summary>
    public byte[] ReadAll(string path)
    {
        using var file = new InputFile(path, this);
        return file.Content();
    }
}
