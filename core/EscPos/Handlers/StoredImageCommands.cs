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
            StoredImages.Print(printer, Slots.DownloadedImage, "The downloaded image", scale);
    }

    // FS q n [xL xH yL yH d1 ... dk]1 ... [xL xH yL yH d1 ... dk]n
    public static void DefineNv(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var count = command[2];
        if (!printer.RequireLineStart() || !StoredImages.Define(printer, count, command[3..]))
            return;
        ControlCommands.Restart(printer);
        printer.Explain($"Replace the NV images with {count}, and restart");
    }

    // FS p n m
    public static void PrintNv(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var number = command[2];
        if (StoredImages.RequireNumber(printer, number) && ImageCommands.TryScale(printer, mode: command[3], out var scale))
            StoredImages.Print(printer, Slots.NvImages + number, $"NV image {number}", scale);
    }
}
