using System.Collections.Concurrent;
using System.Text;

namespace VirtualPrinter.Printing;

/// <summary>Character tables by name: .NET's where it has them, the rest from code-pages.txt.</summary>
internal static class CodePages
{
    public const string Gbk = "gbk";
    public const string ShiftJis = "shift-jis";
    public const string Utf8 = "utf-8";
    public const char NoCharacter = '\uFFFD';

    /// <summary>Begins the name of a page that a model lists but for which no table is published.</summary>
    public const string Untabled = "unknown:";

    private const int Gb18030 = 54936;

    private static readonly Dictionary<string, int> MultiByte = new()
    {
        [Gbk] = 936,
        ["big5"] = 950,
        [ShiftJis] = 932,
        ["euc-kr"] = 949,
        [Utf8] = 65001,
    };

    private static readonly Dictionary<string, int> Framework = new([
        .. ((int[])[437, 720, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 864, 865, 866, 869, 874]).Select(n =>
            KeyValuePair.Create($"cp{n}", n)
        ),
        .. Enumerable.Range(1250, 9).Select(n => KeyValuePair.Create($"cp{n}", n)),
        .. ((int[])[1, 2, 15]).Select(n => KeyValuePair.Create($"iso8859-{n}", 28590 + n)),
    ]);

    private static readonly Lazy<Dictionary<string, string>> Embedded = new(ReadEmbedded);
    private static readonly ConcurrentDictionary<string, string?> Tables = new();

    public static IEnumerable<string> Names => [.. Framework.Keys, .. Embedded.Value.Keys, .. MultiByte.Keys];

    public static bool IsMultiByte(string name) => MultiByte.ContainsKey(name);

    public static bool IsSingleByte(string name) =>
        Framework.ContainsKey(name) || name.StartsWith(Untabled, StringComparison.Ordinal) || Embedded.Value.ContainsKey(name);

    /// <summary>The characters of bytes 80 to FF, or null for a page with no table.</summary>
    public static string? UpperHalf(string name) => Tables.GetOrAdd(name, ReadUpperHalf);

    public static Encoding MultiByteEncoding(string name) => Load(MultiByte[name]);

    /// <summary>What a printer reads the named encoding with. GB18030 holds all of GBK, and adds characters of four bytes.</summary>
    public static Encoding PrinterEncoding(string name) => Load(name == Gbk ? Gb18030 : MultiByte[name]);

    /// <summary>Windows fills the holes of its tables with controls and private-use characters.</summary>
    public static bool IsAssigned(char character) =>
        !char.IsControl(character) && character is (< '\uE000' or > '\uF8FF') and not NoCharacter;

    /// <summary>Takes a name as people write it: 866, CP866, windows-1252, UTF8, Shift_JIS, GB2312.</summary>
    public static string Resolve(string typed)
    {
        static string Bare(string name) => string.Concat(name.ToLowerInvariant().Where(char.IsAsciiLetterOrDigit));
        var bare = Bare(typed);
        var number = bare.TrimStart("abcdefghijklmnopqrstuvwxyz".ToCharArray());
        var maker = bare[..^number.Length];
        if (maker is "" or "pc" or "ibm" or "windows" or "win" or "wpc")
            bare = "cp" + number;
        bare = bare switch
        {
            "gb2312" or "gb18030" or "cp936" => Gbk,
            "cp950" => "big5",
            "sjis" or "cp932" => "shiftjis",
            "cp949" or "ksc5601" => "euckr",
            "latin1" => "iso88591",
            _ => bare,
        };
        return Names.FirstOrDefault(name => Bare(name) == bare)
            ?? throw new InputException($"\"{typed}\" is not a known code page. Use one of: {string.Join(", ", Names)}.");
    }

    private static string? ReadUpperHalf(string name)
    {
        if (!Framework.TryGetValue(name, out var number))
            return Embedded.Value.GetValueOrDefault(name);
        var table = Load(number).GetString([.. Enumerable.Range(128, 128).Select(code => (byte)code)]);
        var characters = table.Select(character => IsAssigned(character) ? character : NoCharacter).ToArray();

        // Tills' libraries send the euro sign as D5 of the Turkish page, where Windows has a hole.
        if (name == "cp857")
            characters[0xD5 - 0x80] = '€';
        return new(characters);
    }

    private static Encoding Load(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(
            number,
            EncoderFallback.ReplacementFallback,
            new DecoderReplacementFallback($"{NoCharacter}")
        ) ?? Encoding.GetEncoding(number);

    private static Dictionary<string, string> ReadEmbedded()
    {
        using var reader = new StreamReader(typeof(CodePages).Assembly.GetManifestResourceStream("code-pages")!);
        return reader
            .ReadToEnd()
            .Split('\n')
            .Where(line => line is [not '#', ..])
            .Select(line => line.TrimEnd('\r').Split('\t'))
            .ToDictionary(row => row[0], row => row[1]);
    }
}
