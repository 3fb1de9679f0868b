namespace VirtualPrinter.Star;

/// <summary>Images that come whole in one command. Of one that is cut short, what arrived is drawn.</summary>
internal static class Images
{
    private const int BandHeader = 4;
    private const int BandRows = 24;
    private const int CoarseRows = 8;
    private const int CoarseScale = 3;

    // ESC k nL nH
    public static void Band(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (TryJoinLine(printer, command, dotsPerUnit: 8, out var width))
            printer.Draw(new PrintImage(Bitmap.FromRows(command[BandHeader..], width, BandRows), InLine: true));
    }

    // ESC X nL nH
    public static void FineColumns(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (TryJoinLine(printer, command, dotsPerUnit: 1, out var width))
            printer.Draw(new PrintImage(Bitmap.FromColumns(command[BandHeader..], width, BandRows), InLine: true));
    }

    // ESC K nL nH and ESC L nL nH
    public static void CoarseColumns(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var scaleX = command[1] == 'K' ? CoarseScale : 1;
        if (!TryJoinLine(printer, command, scaleX, out var width))
            return;
        var dots = Bitmap.FromColumns(command[BandHeader..], width / scaleX, CoarseRows);
        printer.Draw(new PrintImage(dots, scaleX, CoarseScale, InLine: true));
    }

    // ESC GS S m xL xH yL yH n
    public static void Raster(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!TryBeginBlock(printer, command, StarLengths.RasterHeader, out var stride, out _))
            return;
        var data = command[StarLengths.RasterHeader..];
        var rowsSent = (data.Length + stride - 1) / stride;
        printer.Draw(new PrintImage(Bitmap.FromRows(data, stride * 8, rowsSent)) { TurnsUpsideDown = true });
    }

    // ESC GS X m xL xH yL yH p1 p2 p3 p4 n
    public static void Packed(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!TryBeginBlock(printer, command, StarLengths.PackedRasterHeader, out var stride, out var rows))
            return;
        var size = stride * rows;
        printer.UnpackedBytes += size;
        if (printer.UnpackedBytes > Limits.UnpackedBytes)
        {
            printer.Report(Problem.Limit, $"The job's images unpack to over {Limits.UnpackedBytes >> 20} MiB; the rest are not drawn.");
            return;
        }

        var dots = new Bitmap(stride * 8, rows);
        var unpacked = Unpack(command[StarLengths.PackedRasterHeader..], dots.Bits.AsSpan(0, size));
        if (unpacked != size)
            printer.Report(Problem.Truncated, $"ESC GS X unpacks to {unpacked:N0} bytes, where its image has {size:N0}.");
        printer.Draw(new PrintImage(dots) { TurnsUpsideDown = true });
    }

    /// <summary>Unpacks as much PackBits as fits, and returns the length of all of it.</summary>
    private static long Unpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        const int Nothing = 128;
        long total = 0;
        while (packed is [var header, .. var rest])
        {
            var count = header switch
            {
                < Nothing => Math.Min(header + 1, rest.Length),
                > Nothing when !rest.IsEmpty => 257 - header,
                _ => 0,
            };
            var part = target[..Math.Min(count, target.Length)];
            if (header < Nothing)
                rest[..part.Length].CopyTo(part);
            else if (count > 0)
                part.Fill(rest[0]);
            packed = rest[(header < Nothing ? count : Math.Min(count, 1))..];
            target = target[part.Length..];
            total += count;
        }

        return total;
    }

    /// <returns>Whether the image is sound and there is paper to draw it on.</returns>
    private static bool TryJoinLine(StarInterpreter printer, ReadOnlySpan<byte> command, int dotsPerUnit, out int widthDots)
    {
        widthDots = command.Length > BandHeader ? command.Word(2) * dotsPerUnit : 0;
        if (command.Length < BandHeader || !printer.Require(command.Word(2) > 0, 0))
            return false;
        printer.FillLine();
        printer.Explain($"Image of {widthDots} x {BandRows} dots in the line");
        return printer.Paper is not null;
    }

    /// <returns>Whether the image is sound and there is paper to draw it on.</returns>
    private static bool TryBeginBlock(StarInterpreter printer, ReadOnlySpan<byte> command, int header, out int stride, out int rows)
    {
        stride = 0;
        rows = 0;
        if (command.Length < header)
            return false;
        stride = command.Word(4);
        rows = command.Word(6);
        printer.PrintPendingLine();
        printer.BeginBlock(rows);
        printer.Explain($"{printer.Current.Summary}, {stride * 8} x {rows} dots");
        return printer.Paper is not null;
    }
}
