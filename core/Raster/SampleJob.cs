namespace VirtualPrinter.Raster;

/// <summary>A receipt for trying things out, in a model's language. One without fonts gets it as a picture.</summary>
internal static class SampleJob
{
    public static byte[] For(Profile model) =>
        model.Language.SampleReceipt(model, (bytes, start) => Rasterizer.Draw(new Receipt(bytes, start).List).Black);
}
