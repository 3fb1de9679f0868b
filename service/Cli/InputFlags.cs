using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>The options that say how render, decode, send and import read a file.</summary>
internal sealed class InputFlags
{
    private readonly Option<bool> hex = Flags.Switch("--hex", "Read the input as hex");
    private readonly Option<bool> binary = Flags.Switch("--binary", "Read the input as it stands");
    private readonly Option<string> form = Flags.Text("--as", "FORM", $"Read the input as one of: {string.Join(", ", StreamFile.Forms)}");
    private readonly Option<int?> stream = Flags.Number<int>("--stream", "N", "Which conversation of a packet capture to read");

    public Option[] All => [form, stream, hex, binary];

    /// <summary>Refuses options that clash, before any file is read.</summary>
    public InputReader Reader(ParseResult parsed, Terminal terminal)
    {
        var given = new Option[] { form, hex, binary }.Where(option => parsed.GetResult(option) is { Implicit: false }).ToList();
        if (given is [var first, var second, ..])
            throw new InputException($"Use {first.Name} or {second.Name}, not both.");
        var name = parsed.GetValue(form)?.ToLowerInvariant();
        if (name is not null && !StreamFile.Forms.Contains(name))
            throw new InputException($"--as takes one of {string.Join(", ", StreamFile.Forms)}, which \"{name}\" is not.");
        if (parsed.GetValue(stream) < 0)
            throw new InputException("--stream takes a number that `vprinter decode FILE --streams` lists.");

        var format = InputFormat.Auto;
        if (parsed.GetValue(hex))
            format = InputFormat.Hex;
        if (parsed.GetValue(binary))
            format = InputFormat.Binary;
        return new(terminal, format, name, parsed.GetValue(stream));
    }
}
