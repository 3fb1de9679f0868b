using System.Numerics;

namespace VirtualPrinter.Raster;

/// <summary>Knows the garbage that a serial port makes of a till that sends at another rate.</summary>
internal static class BaudHint
{
    private const int FewestBytes = 24;
    private const int MostBytes = 4096;
    private const int UpperHalfStart = 0x80;

    /// <summary>A command in the first bytes shows that they came through whole. Later in garbage, one turns up by chance.</summary>
    private const int OpeningBytes = 24;
    private const int BytesPerChanceCommand = 100;

    public static string? For(ReadOnlySpan<byte> bytes, JobStart start)
    {
        // The rest of a command that began in the job before may hold anything.
        if (start.SkipBytes > 0 || start.Settings.HexDump || start.Settings.Deselected)
            return null;
        var sample = bytes.TrimStart(ControlCodes.Nul);
        sample = sample[..Math.Min(sample.Length, MostBytes)];
        if (System.Text.Ascii.IsValid(sample) || HasCommands(sample, start.Profile.Language))
            return null;
        byte[] data = [.. sample.ToArray().Where(code => code != ControlCodes.Nul)];
        if (data.Length < FewestBytes || !IsNoise(data))
            return null;
        var advice = IsStretched(data)
            ? "The till seems slower: try a lower --baud"
            : "The till seems faster, or only a little slower: try another --baud";
        return $"These bytes look like serial data read at the wrong speed. {advice}.";
    }

    /// <summary>Text in any encoding has line ends, or at least no stray control codes.</summary>
    private static bool IsNoise(byte[] data)
    {
        var high = data.Count(code => code >= UpperHalfStart);
        var stray = data.Count(IsStray);
        var lineEnds = data.Count(code => (char)code is '\n' or '\r');
        if (high < 0.2 * data.Length || lineEnds > 0.03 * data.Length)
            return false;
        var isUnbroken = lineEnds == 0 && data.Distinct().Count() > 2;
        return stray >= Math.Max(2, 0.02 * data.Length) || (isUnbroken && IsStretched(data));
    }

    /// <summary>A control code that is no part of plain text, of a status poll or of a command's prefix.</summary>
    private static bool IsStray(byte code) =>
        code < ' ' && !"\u0001\u0002\u0003\u0004\a\t\n\f\r\u0010\u0014\e\u001C\u001D"u8.Contains(code);

    private static bool HasCommands(ReadOnlySpan<byte> sample, ILanguage language)
    {
        var opening = sample[..Math.Min(sample.Length, OpeningBytes)];
        foreach (var prefix in language.TellingPrefixes)
        {
            if (opening.IndexOf(prefix) >= 0)
                return true;
        }

        var count = 0;
        foreach (var prefix in language.TellingPrefixes)
            count += sample.Count(prefix);
        return count > sample.Length / BytesPerChanceCommand;
    }

    /// <summary>A port that is too fast samples each bit more than once, so a bit seldom differs from both of its neighbours.</summary>
    private static bool IsStretched(byte[] data)
    {
        const int InnerBits = 0b0111_1110;
        var loneBits = data.Sum(code => BitOperations.PopCount((uint)((code ^ (code << 1)) & (code ^ (code >> 1)) & InnerBits)));
        return loneBits < 0.1 * data.Length;
    }
}
