using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>The file that render, decode and send read.</summary>
internal sealed class StreamArgument
{
    public Argument<string?> Argument { get; } =
        Flags.Optional("file", "The stream: binary, a pasted dump or code, or a packet capture; - for standard input");

    /// <summary>The file that was named, or "-" if none was and something is piped in.</summary>
    public string Path(ParseResult parsed)
    {
        if (parsed.GetValue(Argument) is { } named)
            return named;
        return Console.IsInputRedirected ? "-" : throw new InputException("Name a file, or - for standard input.");
    }
}
