namespace VirtualPrinter.EscPos;

/// <summary>Paper as raster images, which nearly every thermal model prints.</summary>
internal sealed class PaperWriter(Profile model) : IPaperWriter
{
    /// <summary>Small printers cannot hold a taller image.</summary>
    private const int BandRows = 128;
    private const byte NormalSize = 0;
    private const byte FeedAndCutFully = 65;
    private const byte FeedAndCutPartly = 66;
    private const byte FirstDrawer = 0;

    // In units of 2 ms.
    private const byte PulseOn = 50;
    private const byte PulseOff = 250;

    public static PaperWriter? For(Profile model) => model.Lists("GS v 0") ? new(model) : null;

    public void Begin(Stream output) => output.Write([ControlCodes.Esc, (byte)'@']);

    public void Print(Stream output, Bitmap paper, int top, int bottom)
    {
        for (var y = top; y < bottom; y += BandRows)
        {
            var rows = Math.Min(BandRows, bottom - y);
            output.Write([ControlCodes.Gs, (byte)'v', (byte)'0', NormalSize, .. LowAndHigh(paper.Stride), .. LowAndHigh(rows)]);
            output.Write(paper.Bits, y * paper.Stride, rows * paper.Stride);
        }
    }

    public void Actuate(Stream output, MarkKind kind)
    {
        if (kind == MarkKind.Pulse)
            output.Write([ControlCodes.Esc, (byte)'p', FirstDrawer, PulseOn, PulseOff]);
        else if (kind is MarkKind.FullCut or MarkKind.PartialCut && model.Lists("GS V"))
            output.Write([ControlCodes.Gs, (byte)'V', kind == MarkKind.FullCut ? FeedAndCutFully : FeedAndCutPartly, 0]);
    }

    private static byte[] LowAndHigh(int value) => [(byte)value, (byte)(value >> 8)];
}
