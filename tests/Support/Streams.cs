using System.Text;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Tests;

/// <summary>Streams for tests, written as in the manuals.</summary>
internal static partial class Streams
{
    /// <summary>Hex pairs and 'quoted text'. Either may be followed by *count.</summary>
    public static byte[] Bytes(string spelled) =>
        [
            .. Part()
                .Matches(spelled)
                .SelectMany(part =>
                    Enumerable
                        .Repeat(
                            part.Groups["hex"].Success
                                ? Convert.FromHexString(part.Groups["hex"].Value)
                                : Encoding.UTF8.GetBytes(part.Groups["text"].Value),
                            part.Groups["count"].Success ? int.Parse(part.Groups["count"].Value) : 1
                        )
                        .SelectMany(bytes => bytes)
                ),
        ];

    public static string Hex(IEnumerable<byte> bytes) => Mnemonics.Hex([.. bytes]);

    public static Receipt Render(string spelled, string? profile = null, string? codePage = null) =>
        Receipt.Render(Bytes(spelled), profile, codePage);

    public static JobStart PowerOn(string profile = Profile.DefaultName) => JobStart.PowerOn(BuiltIn.Profiles.Load(profile));

    /// <summary>Mostly real commands with random parameters, among text, cuts and noise.</summary>
    public static byte[] Random(int seed, int pieces = 60)
    {
        var random = new Random(seed);
        byte[] Parameters(int count) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(_ =>
                        (byte)(
                            random.Next(6) switch
                            {
                                0 => random.Next(256),
                                1 => 48 + random.Next(8),
                                2 => 65 + random.Next(20),
                                3 => 0,
                                _ => random.Next(4),
                            }
                        )
                    ),
            ];
        byte[] Extended(byte letter, byte[] body) => [0x1D, 0x28, letter, (byte)body.Length, 0, .. body];
        return
        [
            .. Enumerable
                .Range(0, pieces)
                .SelectMany(_ =>
                    random.Next(14) switch
                    {
                        0 or 1 => Bytes($"'Item {random.Next(1000)}' 0A"),
                        2 => Bytes(random.Next(2) == 0 ? "0A 1D 56 00" : "1B 40"),
                        3 => [.. Enumerable.Range(0, random.Next(12)).Select(_ => (byte)random.Next(256))],
                        4 => Extended(
                            (byte)'k',
                            [
                                (byte)(48 + random.Next(7)),
                                (byte)(random.Next(2) == 0 ? 80 + random.Next(3) : 65 + random.Next(6)),
                                .. Parameters(1 + random.Next(3)),
                            ]
                        ),
                        5 => Extended(
                            (byte)'L',
                            [
                                48,
                                random.GetItems<byte>([50, 64, 65, 66, 67, 68, 69, 83, 85, 112, 113], 1)[0],
                                .. Parameters(random.Next(20)),
                            ]
                        ),
                        6 =>
                        [
                            0x1D,
                            0x6B,
                            (byte)(65 + random.Next(15)),
                            13,
                            .. Enumerable.Range(0, 13).Select(_ => random.GetItems("0123456789012345{AB*("u8, 1)[0]),
                        ],
                        7 => Bytes(
                            random.GetItems(["1B 4C", "0C", "1C 26", "10 04 01", "1D 72 01", "1B 3D 01", "1B 53 0A", "1D 3A 0A"], 1)[0]
                        ),
                        _ => (byte[])[.. CommandTable.Rows[random.Next(CommandTable.Rows.Length)].Prefix, .. Parameters(random.Next(9))],
                    }
                ),
        ];
    }

    /// <summary>The same bytes in pieces of random length.</summary>
    public static IEnumerable<byte[]> Packets(byte[] stream, int seed)
    {
        var random = new Random(seed);
        for (int at = 0, length; at < stream.Length; at += length)
            yield return stream[at..(at + (length = Math.Min(stream.Length - at, 1 + random.Next(seed % 2 == 0 ? 1 : 20))))];
    }

    /// <summary>Waits for something that another thread or process will do.</summary>
    public static async Task Eventually(
        Func<Task<bool>> holds,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(holds))] string what = ""
    )
    {
        for (var tries = 0; !await holds(); tries++)
            await (tries < 3000 ? Task.Delay(15) : throw new TimeoutException($"This never held: {what}"));
    }

    public static Task Eventually(
        Func<bool> holds,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(holds))] string what = ""
    ) => Eventually(() => Task.FromResult(holds()), what);

    [GeneratedRegex("(?:'(?<text>[^']*)'|(?<hex>(?:[0-9A-F]{2})+))(?:\\*(?<count>[0-9]+))?")]
    private static partial Regex Part();
}
