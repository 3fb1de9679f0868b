namespace VirtualPrinter.EscPos;

/// <summary>The downloaded image of GS * and the numbered NV images of FS q.</summary>
internal static class StoredImageCommands
{
    // GS * x y d1 ... dk
    public static void DefineDownloaded(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var widthBytes = command[2];
        var heightBytes = command[3];
        var limits = printer.Profile.Memory;
        if (!printer.Require(widthBytes > 0 && widthBytes <= limits.DownloadedWidthBytes, widthBytes))
            return;
        if (!printer.Require(heightBytes > 0 && widthBytes * heightBytes <= limits.DownloadedBlocks, heightBytes))
            return;
        printer.Remember(Slots.DownloadedImage, Blob.OfImage(Bitmap.FromColumns(command[4..], widthBytes * 8, heightBytes * 8)));
        if (printer.Profile.Quirks.SharedDownloadMemory)
            printer.Forget(Slots.UserCharacters);
        printer.Explain($"Define the downloaded image, {widthBytes * 8} x {heightBytes * 8} dots");
    }

    // GS / m
    public static void PrintDownloaded(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (ImageCommands.TryScale(printer, mode: command[2], out var scale))
            Print(printer, Slots.DownloadedImage, "The downloaded image", scale);
    }

    // FS q n [xL xH yL yH d1 ... dk]1 ... [xL xH yL yH d1 ... dk]n
    public static void DefineNv(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var count = command[2];
        if (!printer.RequireLineStart() || !RequireNvNumber(printer, count))
            return;

        // A bad first image leaves the old ones; a bad later one leaves those before it.
        var rest = command[3..];
        if (TakeNvImage(printer, ref rest) is not { } first)
            return;
        printer.Forget(Slots.NvImages);
        printer.Remember(Slots.NvImages + 1, first);
        for (var number = 2; number <= count && TakeNvImage(printer, ref rest) is { } image; number++)
            printer.Remember(Slots.NvImages + number, image);

        ControlCommands.Restart(printer);
        printer.Explain($"Replace the NV images with {count}, and restart");
    }

    // FS p n m
    public static void PrintNv(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var number = command[2];
        if (RequireNvNumber(printer, number) && ImageCommands.TryScale(printer, mode: command[3], out var scale))
            Print(printer, Slots.NvImages + number, $"NV image {number}", scale);
    }

    public static void Print(EscPosInterpreter printer, string slot, string name, (int X, int Y) scale)
    {
        printer.Did(Effect.Print);
        printer.Explain($"{name}: print at size {scale.X} x {scale.Y}");
        var black = printer.Recall(slot);
        var red = printer.Recall(slot + Slots.Red);
        if ((black ?? red)?.Image is not { } either)
        {
            printer.Report(Problem.MissingImage, $"{name} is not stored in this printer.");
            return;
        }

        scale.Y *= printer.Profile.Quirks.RowsPerPin ?? 1;
        printer.BeginBlock(either.Height * scale.Y);
        var image = new PrintImage(black?.Image ?? new(0, 0), scale.X, scale.Y) { RedDots = red?.Image, TurnsUpsideDown = true };
        printer.Draw(image with { KeepsPagePosition = GraphicsCommands.Owns(slot) });
    }

    private static bool RequireNvNumber(EscPosInterpreter printer, int number) =>
        printer.Require(number > 0 && number <= printer.Profile.Memory.NvImages, number);

    /// <summary>Takes one image of FS q off the front of <paramref name="rest"/>; null if its size is out of range.</summary>
    private static Blob? TakeNvImage(EscPosInterpreter printer, ref ReadOnlySpan<byte> rest)
    {
        const int Header = 4;
        var widthBytes = rest.Word(0);
        var heightBytes = rest.Word(2);
        var limits = printer.Profile.Memory;
        if (!printer.Require(widthBytes > 0 && widthBytes <= limits.NvWidthBytes, widthBytes))
            return null;
        if (!printer.Require(heightBytes > 0 && heightBytes <= limits.NvHeightBytes, heightBytes))
            return null;
        var dots = rest.Slice(Header, widthBytes * heightBytes * 8);
        rest = rest[(Header + dots.Length)..];
        return Blob.OfImage(Bitmap.FromColumns(dots, widthBytes * 8, heightBytes * 8));
    }
}
