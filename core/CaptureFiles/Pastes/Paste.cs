using System.Text;
using System.Text.Unicode;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Text that may stand for bytes.</summary>
/// <param name="Text">The text.</param>
/// <param name="IsLatin1">Whether each of its characters stands for one byte, and not for its UTF-8.</param>
/// <param name="Commands">What tells a right reading from a wrong one.</param>
/// <param name="Asked">The form that the user insists on.</param>
internal sealed record Paste(string Text, bool IsLatin1, CommandPrefixes Commands, string? Asked)
{
    /// <summary>Null if the content has control codes, which makes it a stream already.</summary>
    public static Paste? From(byte[] content, CommandPrefixes commands, string? asked)
    {
        var isWide = content is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [not 0, 0, not 0, 0, ..];
        if (!isWide && content.AsSpan().ContainsAny((byte)0x1B, (byte)0x1D, (byte)0))
            return null;
        var isUtf8 = !isWide && Utf8.IsValid(content);
        var text = content switch
        {
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(content),
            _ when isWide => Encoding.Unicode.GetString(content),
            _ when isUtf8 => Encoding.UTF8.GetString(content),
            _ => Encoding.Latin1.GetString(content),
        };
        if (text.Any(c => c is < ' ' and not ('\t' or '\r' or '\n')))
            return null;

        // Nobody types U+0080 to U+009F. They come from a program that keeps bytes in a string.
        var isLatin1 = !(isWide || isUtf8) || text.AsSpan().ContainsAnyInRange('\u0080', '\u009F');
        return new(text.TrimStart('\uFEFF'), isLatin1, commands, asked);
    }

    public bool Allows(string form) => Asked is null || Asked == form;

    public int LineAt(int index) => Text.AsSpan(0, index).Count('\n') + 1;

    /// <summary>Names a piece of the text for a message.</summary>
    public string Quote(int index, int length) => $"\"{Text.AsSpan(index, Math.Min(length, 12))}\" on line {LineAt(index)}";
}
