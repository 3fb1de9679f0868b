using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace VirtualPrinter.Tests;

/// <summary>Who may use whom, read from the types that each compiled assembly names.</summary>
public sealed class ArchitectureTests
{
    private const string Prefix = "VirtualPrinter.";

    // Every part may use these two, which keep the namespace that they were published in.
    private static readonly string[] SharedTypes = ["VirtualPrinter.EscPos.Diagnostic", "VirtualPrinter.EscPos.InputException"];

    [Theory]
    [InlineData("VirtualPrinter.Printing", "")]
    [InlineData("VirtualPrinter.CaptureFiles", "")]
    [InlineData("VirtualPrinter.Epos", "Printing")]
    [InlineData("VirtualPrinter.EscPos", "Printing")]
    [InlineData("VirtualPrinter.Star", "Printing")]
    [InlineData("VirtualPrinter.Raster", "Printing Languages")]
    [InlineData("VirtualPrinter.Archive", "Printing Languages Raster")]
    [InlineData("VirtualPrinter.Central", "Printing Languages Raster Archive")]
    [InlineData("VirtualPrinter.Capture", "Printing Languages Raster Archive")]
    [InlineData("VirtualPrinter.Viewer", "Printing Languages Raster Archive CaptureFiles Capture.Controls")]
    [InlineData("vprinter", "Printing Languages Raster Archive CaptureFiles Central Capture Capture.Controls Viewer")]
    public void A_part_uses_only_what_it_may(string assembly, string allowed)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, assembly + ".dll")));
        var metadata = file.GetMetadataReader();
        var used = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => (Namespace: metadata.GetString(type.Namespace), Name: metadata.GetString(type.Name)))
            .Where(type => type.Namespace.StartsWith(Prefix, StringComparison.Ordinal))
            .Where(type => !allowed.Split(' ').Contains(type.Namespace[Prefix.Length..]))
            .Select(type => $"{type.Namespace}.{type.Name}");
        Assert.Empty(used.Except(SharedTypes));
    }
}
