using System.Globalization;

namespace VirtualPrinter.Archive;

/// <summary>A job's figures as the API and JSON Lines give them. Each is null where it is unknown.</summary>
/// <param name="Type">A <see cref="JobType"/> in lower case.</param>
/// <param name="Total">A decimal with a point. It is a string so that no reader rounds it.</param>
/// <param name="Number">As printed.</param>
/// <param name="Date">The printed date, as 2026-12-31.</param>
/// <param name="Source">"ocr" if they were read from a picture, and otherwise "text".</param>
/// <param name="Places">Where each stands in the job's text.</param>
internal sealed record FigureSummary(string? Type, string? Total, string? Number, string? Date, string Source, FigurePlaces Places)
{
    public static readonly FigureSummary Unknown = Of(Figures.Unknown);

    public static FigureSummary Of(Figures figures) =>
        new(
            figures.Type?.ToString().ToLowerInvariant(),
            figures.Total?.ToString(CultureInfo.InvariantCulture),
            figures.Number,
            figures.Date?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            figures.FromOcr ? "ocr" : "text",
            new(figures.TypePlace, figures.TotalPlace, figures.NumberPlace, figures.DatePlace)
        );
}

internal sealed record FigurePlaces(Place? Type, Place? Total, Place? Number, Place? Date);
