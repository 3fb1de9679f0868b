using System.Net;

namespace VirtualPrinter.Tests;

/// <summary>What tills on Star's SDK send, and the frames that were captured from real printers.</summary>
internal static class StarTill
{
    public const string Poll = "1B 06 01";
    public const string Idle = "23 86 00 00 00 00 00 00 00 00 00";
    public const string AfterOneBlock = "23 86 02 00 00 00 00 02 00 00 00";
    public const string CountedOne = "23 86 00 00 00 00 00 02 00 00 00";
    public const int FrameBytes = 11;

    /// <summary>ESC RS a 0, ESC * r B, ESC GS ETX 4, ESC RS E 0 and a poll.</summary>
    public const string Handshake = $"1B 1E 61 00 1B 2A 72 42 1B 1D 03 04 00 00 1B 1E 45 00 {Poll}";

    /// <summary>Raster rows whose dots spell ENQ, EOT, ETB and a poll.</summary>
    public const string Rows = "1B 2A 72 41 62 06 00 05 04 17 1B 06 01 62 02 00 FF FF";

    /// <summary>A loopback address for one test alone, for clients that know only the usual ports.</summary>
    public static string OwnAddress(int test) => $"127.{1 + (Environment.ProcessId / 250 % 250)}.{Environment.ProcessId % 250}.{test}";

    public static async Task<string> AskStatusPort(IPEndPoint port)
    {
        using var till = await Till.Connect(port);
        await till.Send("32 00*50");
        return await till.ReadToEnd();
    }

    /// <summary>The ETB counter on the status port.</summary>
    public static async Task<int> Counter(IPEndPoint port)
    {
        var packed = Bytes(await AskStatusPort(port))[7];
        return (packed / 2 % 8) + (packed / 32 * 8);
    }
}
