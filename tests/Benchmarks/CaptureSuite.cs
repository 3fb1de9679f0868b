using System.Buffers.Binary;
using System.Diagnostics;

namespace VirtualPrinter.Tests;

/// <summary>Lists a large packet capture, against tshark following one stream of it. Each runs in a process of its own.</summary>
internal static class CaptureSuite
{
    private const int FileHeaderBytes = 24;
    private const int RecordHeaderBytes = 16;

    public static Task Run(int megabytes)
    {
        Compare("long connections", megabytes, packetsEach: 500, payloadBytes: 1400);
        Compare("a connection a packet", megabytes, packetsEach: 1, payloadBytes: 400);
        return Task.CompletedTask;
    }

    /// <summary>The measured process: prints its peak resident bytes.</summary>
    public static Task List(string path)
    {
        using var file = File.OpenRead(path);
        if (PacketCapture.List(file).Count == 0)
            throw new InvalidOperationException("Nothing was listed.");
        return Console.Out.WriteLineAsync($"{Process.GetCurrentProcess().PeakWorkingSet64}");
    }

    private static void Compare(string shape, int megabytes, int packetsEach, int payloadBytes)
    {
        using var scratch = new Scratch();
        var path = scratch["large.pcap"];
        var connections = Generate(path, megabytes * 1_000_000L, packetsEach, payloadBytes);
        var peak = "";
        var ours = Measure.Milliseconds(() => peak = Output("dotnet", typeof(CaptureSuite).Assembly.Location, "list-capture", path));
        var theirs = Measure.Milliseconds(() => Output("tshark", "-n", "-q", "-r", path, "-z", "follow,tcp,raw,0"));
        Console.WriteLine($"{megabytes} MB, {shape}: {connections:N0} connections");
        Measure.Report("  list / tshark follows one stream", (ours, theirs), "ms", "< 1");
        Measure.Report("  peak resident", long.Parse(peak) / 1e6, "MB", "< 150");
    }

    /// <summary>With no time limit, which tshark would exceed.</summary>
    private static string Output(string program, params string[] arguments)
    {
        using var process = Tools.Start(program, arguments);
        var errors = Tools.Read(process.StandardError);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program}: {errors.GetAwaiter().GetResult()}");
    }

    /// <returns>The number of connections. Each is from an address of its own, and every other one is to a printer.</returns>
    private static int Generate(string path, long bytes, int packetsEach, int payloadBytes)
    {
        var text = "\u001B@".PadRight(payloadBytes - 1, 'x') + "\n";
        var sample = Packets.Pcap([Packets.ToPrinter(1, Packets.Push, text)]);
        var record = sample.AsSpan(FileHeaderBytes);
        var ip = record[RecordHeaderBytes..];
        var tcp = ip[IpReader.Ipv4HeaderBytes..];
        using var file = new BufferedStream(File.Create(path), 1 << 20);
        file.Write(sample, 0, FileHeaderBytes);
        var connections = 0;
        for (; file.Position < bytes; connections++)
        {
            var isToPrinter = connections % 2 == 0;
            BinaryPrimitives.WriteInt32BigEndian(ip[12..], 0x0B000000 + connections);
            BinaryPrimitives.WriteUInt16BigEndian(tcp[2..], (ushort)(isToPrinter ? 9100 : 40000));
            tcp[TcpSegment.HeaderBytes] = (byte)(isToPrinter ? 0x1B : 'x');
            for (var packet = 0; packet < packetsEach; packet++)
            {
                BinaryPrimitives.WriteInt32BigEndian(tcp[4..], 1 + (packet * payloadBytes));
                file.Write(record);
            }
        }

        return connections;
    }
}
