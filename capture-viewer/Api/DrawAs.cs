namespace VirtualPrinter.Viewer;

/// <summary>The query parameters that read a stream as another printer would.</summary>
internal sealed class DrawAs
{
    [Description("Read the job as this built-in profile would")]
    public string? Profile { get; init; }

    [Description("Read the job as if the printer started in this page")]
    public string? CodePage { get; init; }

    public bool IsAsked => Profile is not null || CodePage is not null;

    /// <summary>The profile that the request asks for. A path is never taken from a request.</summary>
    public Profile Choose(ViewerContext viewer, Profile usual)
    {
        var chosen = usual;
        if (Profile is not null)
        {
            var known = viewer.Printers.Select(printer => printer.Profile).Prepend(usual).Concat(BuiltIn.Profiles.All);
            chosen = known.FirstOrDefault(candidate => candidate.Name == Profile)
                ?? throw QueryValues.NotOneOf("profile", known.Select(candidate => candidate.Name).Distinct());
        }

        return CodePage is null ? chosen : BuiltIn.Profiles.WithCodePage(chosen, CodePage);
    }

    public Receipt Render(Call call, StoredJob job, CommandListing? listing = null)
    {
        var profile = IsAsked ? Choose(call.Viewer, call.Reader.Start(job).Profile) : null;
        return call.Reader.Render(job, profile, listing);
    }
}
