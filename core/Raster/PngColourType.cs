namespace VirtualPrinter.Raster;

/// <summary>What a pixel is made of, by the numbers in a PNG's header.</summary>
internal enum PngColourType : byte
{
    Grey = 0,
    Rgb = 2,
    Palette = 3,
    GreyAndAlpha = 4,
    RgbAndAlpha = 6,
}
