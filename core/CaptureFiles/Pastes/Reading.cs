using System.Runtime.InteropServices;
using System.Text;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>One way to read a paste: the bytes, who sent which, and what is in doubt.</summary>
internal sealed class Reading(string form, string description)
{
    private const int MostWarnings = 5;

    private readonly List<(int Start, Direction Direction, TimeSpan? At)> parts = [(0, Direction.In, null)];
    private readonly List<string> warnings = [];

    public string Form => form;

    /// <summary>Completes "Read as".</summary>
    public string Description => description;

    /// <summary>Both directions, in the paste's order.</summary>
    public List<byte> Bytes { get; } = [];

    public Span<byte> Span => CollectionsMarshal.AsSpan(Bytes);

    public IReadOnlyList<string> Warnings => warnings;

    public List<string> OtherForms { get; } = [];

    /// <summary>Whether the paste is surely not plain text.</summary>
    public bool IsConvincing { get; set; }

    /// <summary>Why the paste cannot be read in this form after all.</summary>
    public string? Fault { get; set; }

    /// <summary>What to tell the user if the paste is taken for plain text instead.</summary>
    public string? Doubt { get; set; }

    public void Warn(string warning)
    {
        if (warnings.Count < MostWarnings && !warnings.Contains(warning))
            warnings.Add(warning);
    }

    public void WarnCutShort(string sign) => Warn($"The paste is cut short: {sign}.");

    /// <summary>The bytes added from now on are another packet, or another turn to speak.</summary>
    public void BeginPart(Direction direction, TimeSpan? at = null)
    {
        if (parts[^1].Start == Bytes.Count)
            parts.RemoveAt(parts.Count - 1);
        parts.Add((Bytes.Count, direction, at));
    }

    public void Add(Rune character, bool isLatin1)
    {
        if (character.IsAscii || (isLatin1 && character.Value <= byte.MaxValue))
        {
            Bytes.Add((byte)character.Value);
            return;
        }

        Span<byte> encoded = stackalloc byte[4];
        Bytes.AddRange(encoded[..character.EncodeToUtf8(encoded)]);
        Warn("Letters outside ASCII were taken as UTF-8. The till may send them in a code page.");
    }

    public void Add(ReadOnlySpan<char> text, bool isLatin1)
    {
        foreach (var character in text.EnumerateRunes())
            Add(character, isLatin1);
    }

    public List<Exchange> Parts()
    {
        List<Exchange> exchanges = [];
        for (var i = 0; i < parts.Count; i++)
        {
            var end = i + 1 < parts.Count ? parts[i + 1].Start : Bytes.Count;
            if (end > parts[i].Start)
                exchanges.Add(new(parts[i].At, parts[i].Direction, Span[parts[i].Start..end].ToArray()));
        }

        return exchanges;
    }
}
