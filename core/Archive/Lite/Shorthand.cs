using System.Buffers;
using System.Text;
using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>
/// Stores an entry or a hash in under half of its bytes, and gives the very same text back. An entry is known only inside
/// the commit, where a compressor would be too slow. docs/archive-format.md states the code.
/// </summary>
internal static class Shorthand
{
    private const byte FirstPhrase = 0x80;
    private const byte HashMark = 0xFF;
    private const int HashBytes = 32;
    private const int HashDigits = 2 * HashBytes;

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    /// <summary>Part of the format: none is ever changed or moved. Each begins with a quote, a comma or a brace.</summary>
    private static readonly string[] Phrases =
    [
        "{\"sequence\":",
        ",\"time\":\"",
        "\",\"printer\":\"",
        "\",\"transport\":\"",
        "\",\"sender\":\"",
        "\",\"kind\":\"",
        "\",\"end\":\"",
        "\",\"truncated\":false,\"length\":",
        ",\"sha256\":\"",
        "\",\"start\":\"",
        "\",\"profile\":\"",
        "\",\"reading\":\"",
        "\",\"reader\":",
        ",\"cuts\":",
        ",\"pulses\":",
        ",\"beeps\":",
        ",\"imageOnly\":",
        ",\"card\":false",
        ",\"journal\":\"",
        ",\"conversation\":\"",
    ];

    /// <returns>Bytes, or the text itself if it is not ASCII.</returns>
    public static BsonValue Write(string text)
    {
        if (!Ascii.IsValid(text))
            return text;
        var bytes = new List<byte>(text.Length);
        for (var rest = text.AsSpan(); !rest.IsEmpty;)
        {
            if (rest.Length >= HashDigits && !rest[..HashDigits].ContainsAnyExcept(HexDigits))
            {
                bytes.Add(HashMark);
                bytes.AddRange(Convert.FromHexString(rest[..HashDigits]));
                rest = rest[HashDigits..];
            }
            else if (PhraseAt(rest) is { } phrase)
            {
                bytes.Add((byte)(FirstPhrase + phrase));
                rest = rest[Phrases[phrase].Length..];
            }
            else
            {
                bytes.Add((byte)rest[0]);
                rest = rest[1..];
            }
        }

        return bytes.ToArray();
    }

    /// <returns>Empty if the value is damaged.</returns>
    public static string Read(BsonValue value)
    {
        if (!value.IsBinary)
            return value.IsString ? value.AsString : "";
        var bytes = value.AsBinary;
        var text = new StringBuilder(3 * bytes.Length);
        for (var at = 0; at < bytes.Length;)
        {
            var code = bytes[at++];
            if (code < FirstPhrase)
            {
                text.Append((char)code);
            }
            else if (code - FirstPhrase < Phrases.Length)
            {
                text.Append(Phrases[code - FirstPhrase]);
            }
            else if (code == HashMark && at + HashBytes <= bytes.Length)
            {
                text.Append(Convert.ToHexStringLower(bytes, at, HashBytes));
                at += HashBytes;
            }
            else
            {
                return "";
            }
        }

        return text.ToString();
    }

    private static int? PhraseAt(ReadOnlySpan<char> text)
    {
        if (text[0] is not ('"' or ',' or '{'))
            return null;
        for (var phrase = 0; phrase < Phrases.Length; phrase++)
            if (text.StartsWith(Phrases[phrase]))
                return phrase;
        return null;
    }
}
