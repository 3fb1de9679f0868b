using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>The end of a chain. Written down as <c>sequence:hash</c>, it pins every job up to it.</summary>
internal sealed record Head(long Sequence, string Hash)
{
    public static readonly Head Genesis = new(0, new string('0', 64));

    /// <summary>Takes <c>sequence:hash</c>, or a hash alone, which has sequence -1.</summary>
    public static Head Parse(string typed) =>
        TryParse(typed)
        ?? throw new InputException(
            $"\"{typed}\" is not a head. Give it as `vprinter verify` printed it: a number, a colon and 64 hex digits."
        );

    public static Head? TryParse(string typed) =>
        typed.Trim().ToLowerInvariant().Split(':') switch
        {
            [var number, var hash] when Chain.IsHash(hash) && long.TryParse(number, out var sequence) && sequence >= 0 => new(
                sequence,
                hash
            ),
            [var hash] when Chain.IsHash(hash) => new(-1, hash),
            _ => null,
        };

    public override string ToString() => Sequence < 0 ? Hash : $"{Sequence}:{Hash}";
}

/// <summary>The hash chain's two steps. docs/archive-format.md states them for other programs.</summary>
internal static class Chain
{
    public static string Digest(string entry) => Blob.HashOf(Encoding.UTF8.GetBytes(entry));

    public static string Link(string previous, string digest) => Blob.HashOf(Encoding.ASCII.GetBytes(previous + digest));

    public static bool IsHash(string text) => text.Length == 64 && text.All(char.IsAsciiHexDigitLower);
}
