using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Capture;

/// <summary>The line printer daemon protocol, RFC 1179. Any queue name is this printer; each data file is a connection.</summary>
internal sealed partial class Lpd(Printer printer, IDuplexPipe pipe, string transport, string sender, CancellationToken stopping)
{
    private const int LongestLine = 1024;
    private const int LargestControlFile = 64 << 10;
    private const byte Yes = 0;
    private const byte No = 1;

    private const char StartQueueCommand = '\u0001';
    private const char ReceiveJobCommand = '\u0002';
    private const char ShortQueueCommand = '\u0003';
    private const char LongQueueCommand = '\u0004';
    private const char RemoveJobsCommand = '\u0005';

    // The subcommands of receiving a job.
    private const char Abort = '\u0001';
    private const char ControlFile = '\u0002';
    private const char DataFile = '\u0003';

    /// <summary>A host that does not know the size, as Windows with byte counting off, declares a huge one and ends by closing.</summary>
    private const long UnknownSizeFrom = int.MaxValue;

    public static Task<bool> Serve(Printer printer, IDuplexPipe pipe, string transport, string sender, CancellationToken stopping) =>
        new Lpd(printer, pipe, transport, sender, stopping).Run();

    /// <summary>The NUL that ends an empty file, and then a whole subcommand.</summary>
    [GeneratedRegex(@"\A\x00+(\x01|[\x02\x03][0-9]+ [^\n]*)\n")]
    private static partial Regex EndAndSubcommand();

    /// <summary>What may yet become <see cref="EndAndSubcommand"/>.</summary>
    [GeneratedRegex(@"\A(\x00+(\x01|[\x02\x03]([0-9]+( [^\n]*)?)?)?)?\z")]
    private static partial Regex StartOfEndAndSubcommand();

    private static string Head(ReadResult read) =>
        Encoding.Latin1.GetString(read.Buffer.Slice(0, Math.Min(read.Buffer.Length, LongestLine)));

    private async Task<bool> Run()
    {
        try
        {
            switch (await ReadLine())
            {
                case [ReceiveJobCommand, ..]:
                    await Answer(Yes);
                    return await ReceiveJob();
                case [ShortQueueCommand or LongQueueCommand, ..]:
                    var entries = printer.HeldBytes == 0 ? "no entries" : $"{printer.HeldBytes} bytes held";
                    await pipe.Output.WriteAsync(Encoding.UTF8.GetBytes($"{printer.Name} is {printer.State}\n{entries}\n"), stopping);
                    return true;

                // Nothing waits to be started, and nothing is ever removed.
                case [StartQueueCommand or RemoveJobsCommand, ..]:
                    return true;
                case null:
                    printer.Traffic.Add(transport, sender, TrafficKind.Close, "Closed by the till, with nothing sent");
                    return true;
                default:
                    throw new InvalidDataException($"this is not LPD; raw {printer.Profile.Language.Name} belongs on the TCP port");
            }
        }
        catch (InvalidDataException e)
        {
            printer.Refuse(transport, sender, e.Message);
            await Answer(No);
            return true;
        }
        catch (Exception e) when (e is OperationCanceledException or EndOfStreamException)
        {
            return false;
        }
    }

    private async Task<bool> ReceiveJob()
    {
        while (await ReadLine() is { } line)
        {
            // What has been acknowledged is in the archive and stays there.
            if (line is [Abort, ..])
            {
                await Answer(Yes);
                continue;
            }

            if (line is not [ControlFile or DataFile, ..] || !long.TryParse(line[1..].Split(' ')[0], out var size) || size < 0)
                throw new InvalidDataException("an LPD file header is malformed");
            if (line[0] == ControlFile && size > LargestControlFile)
                throw new InvalidDataException($"an LPD control file is over {LargestControlFile >> 10} KiB");
            await Answer(Yes);
            if (line[0] == ControlFile)
                await Skip(size + 1);
            else if (size == 0 && await AcknowledgeIfEmpty())
                continue;
            else if (!await ReceiveData(size))
                return false;
            await Answer(Yes);
        }

        return true;
    }

    /// <returns>Whether the file came whole and is on disk.</returns>
    private async Task<bool> ReceiveData(long size)
    {
        if (size is 0 or >= UnknownSizeFrom)
            return await Connection.ServeFile(printer, Carrier.OpenEndedFile, Connection.ToEnd(pipe.Input), transport, sender, stopping);
        var hasEndMark = false;
        return await Connection.ServeFile(printer, Carrier.SizedFile, ReadFile, transport, sender, stopping) && hasEndMark;

        async Task<string?> ReadFile(Connection connection, CancellationToken cancel)
        {
            for (var left = size; left > 0;)
            {
                var read = await Read(Timing.LpdSilence, cancel);
                if (read.Buffer.IsEmpty && read.IsCompleted)
                    return $"Closed by the till after {size - left} of the {size} bytes that it declared";
                var part = read.Buffer.Slice(0, Math.Min(left, read.Buffer.Length));
                left -= part.Length;
                connection.Receive(part);
                pipe.Input.AdvanceTo(part.End);
                if (left > 0)
                    await connection.WaitForRoom();
            }

            // A host that closes here has sent every byte, but has not asked for an acknowledgement.
            var mark = await ReadByte(cancel);
            hasEndMark = mark == 0;
            return mark > 0 ? $"Broken off: the file did not end after the {size} bytes that it declared" : null;
        }
    }

    /// <summary>
    /// Size 0 declares either an empty file, which a NUL ends, or one of unknown size, which may begin with NULs. Only what
    /// follows tells them apart, so nothing is consumed: if it is print data after all, none of it is lost.
    /// </summary>
    private async Task<bool> AcknowledgeIfEmpty()
    {
        var isAcknowledged = false;
        var head = "";
        while (true)
        {
            ReadResult read;
            var mayAwaitAnswer = head == "\0" && !isAcknowledged;
            try
            {
                read = await Read(mayAwaitAnswer ? Timing.LpdEmptyFile : Timeout.InfiniteTimeSpan, stopping);
            }
            catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
            {
                await Answer(Yes);
                isAcknowledged = true;
                continue;
            }

            head = Head(read);
            var isEmpty = EndAndSubcommand().IsMatch(head) || (read.IsCompleted && head == "\0");
            var isOpen = !isEmpty && !read.IsCompleted && head.Length < LongestLine && StartOfEndAndSubcommand().IsMatch(head);
            pipe.Input.AdvanceTo(read.Buffer.Start, isOpen ? read.Buffer.End : read.Buffer.Start);
            if (isOpen)
                continue;
            if (isEmpty && !isAcknowledged)
                await Answer(Yes);
            return isEmpty;
        }
    }

    private async Task Answer(byte code) => await pipe.Output.WriteAsync(new[] { code });

    private async Task<ReadResult> Read(TimeSpan patience, CancellationToken cancel)
    {
        using var silence = new CancellationTokenSource(patience, printer.Clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(silence.Token, cancel);
        return await pipe.Input.ReadAsync(either.Token);
    }

    /// <returns>Null at the end of the input.</returns>
    private async Task<byte?> ReadByte(CancellationToken cancel)
    {
        var read = await Read(Timing.LpdSilence, cancel);
        var first = read.Buffer.Slice(0, Math.Min(1, read.Buffer.Length));
        byte? value = first.IsEmpty ? null : first.ToArray()[0];
        pipe.Input.AdvanceTo(first.End);
        return value;
    }

    private async Task Skip(long count)
    {
        while (count > 0)
        {
            var read = await Read(Timing.LpdSilence, stopping);
            if (read.Buffer.IsEmpty && read.IsCompleted)
                throw new EndOfStreamException();
            var taken = Math.Min(count, read.Buffer.Length);
            pipe.Input.AdvanceTo(read.Buffer.GetPosition(taken));
            count -= taken;
        }
    }

    private async Task<string?> ReadLine()
    {
        while (true)
        {
            var read = await Read(Timing.LpdSilence, stopping);
            var text = Head(read);

            // Some clients send a spare NUL after a file, and an empty file's own is left to be passed over here.
            if (text.IndexOf('\n') is >= 0 and var end)
            {
                pipe.Input.AdvanceTo(read.Buffer.GetPosition(end + 1));
                return text[..end].TrimStart('\0');
            }

            pipe.Input.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            if (text.Length == LongestLine || text is [> RemoveJobsCommand, ..])
                return "?";
            if (read.IsCompleted)
                return null;
        }
    }
}
