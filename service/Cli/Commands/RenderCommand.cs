using System.CommandLine;
using System.Text;

namespace VirtualPrinter.Service;

/// <summary>render: draws a stream in a file, with no archive.</summary>
internal sealed class RenderCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly StreamArgument file = new();
    private readonly InputFlags input = new();
    private readonly Option<bool> sheets = Flags.Switch("--sheets", "Write a PNG for each sheet: OUT-1.png, OUT-2.png");
    private readonly Option<string> output = Flags.Text(
        "--output",
        "OUT",
        "A .png, .pdf or .txt file; the text goes to standard output if absent",
        "-o"
    );

    public Verb Define() =>
        new("render", "Draw a stream as the printer would")
        {
            Examples = ["render receipt.bin -o receipt.png", "render job.hex -o job.pdf --profile tp820 --code-page gbk"],
            Parts = [file.Argument, output, flags.Profile, flags.CodePage, sheets, .. input.All],
            Run = Run,
        };

    private static byte[] Content(Receipt receipt, string extension) =>
        extension switch
        {
            ".png" => receipt.ToPng(),
            ".pdf" => receipt.ToPdf(),
            _ => Encoding.UTF8.GetBytes(receipt.Text),
        };

    private static void WriteSheets(Receipt receipt, string path)
    {
        var extension = Path.GetExtension(path);
        var stem = path[..^extension.Length];
        foreach (var (index, png) in receipt.ToPngSheets().Index())
            File.WriteAllBytes($"{stem}-{index + 1}{extension}", png);
    }

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetValue(output) is { } named and not "-" ? named : null;
        var extension = path is null ? ".txt" : Path.GetExtension(path).ToLowerInvariant();
        if (extension is not (".png" or ".pdf" or ".txt"))
            throw new InputException($"{path} must end in .png, .pdf or .txt.");
        if (parsed.GetValue(sheets) && extension != ".png")
            throw new InputException("--sheets is for PNG. A PDF has a page a sheet anyway.");
        var source = file.Path(parsed);
        if (path is not null && Path.GetFullPath(path) == Path.GetFullPath(source))
            throw new InputException($"{path} is the input. Name another file to write.");

        // A wrong name is refused before the input is read, which for a capture can take a while.
        _ = BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile), parsed.GetValue(flags.CodePage));
        var bytes = input.Reader(parsed, terminal).Read(source).Bytes;
        var receipt = Receipt.Render(bytes, parsed.GetValue(flags.Profile), parsed.GetValue(flags.CodePage));
        if (path is null)
            terminal.Out.Write(receipt.Text);
        else if (parsed.GetValue(sheets))
            WriteSheets(receipt, path);
        else
            File.WriteAllBytes(path, Content(receipt, extension));
        foreach (var diagnostic in receipt.Diagnostics)
            terminal.Error.WriteLine($"byte {diagnostic.Offset}: {diagnostic.Code}: {Terminal.Safe(diagnostic.Message)}");
        foreach (var line in receipt.Unprinted.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            terminal.Error.WriteLine($"sent but not printed: {Terminal.Safe(line)}");
        return ExitCode.Ok;
    }
}
