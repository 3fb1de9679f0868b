namespace VirtualPrinter.Viewer;

/// <summary>The query parameters that read a stream as another printer would.</summary>
internal sealed class DrawAs
{
    [Description("Read the job as this built-in profile would")]
    public string? Profile { get; init; }

    [Description("Read the job as if the printer started in this page")]
    public string? CodePage { get; init; }

    public bool IsAsked => Profile is not null || CodePage is not null;

    /// <summary>A path is never taken from a request.</summary>
    public static Profile ProfileNamed(string name, ViewerContext viewer, Profile usual)
    {
        var known = viewer.Printers.Select(printer => printer.Profile).Prepend(usual).Concat(BuiltIn.Profiles.All);
        return known.FirstOrDefault(candidate => candidate.Name == name)
            ?? throw QueryValues.NotOneOf("profile", known.Select(candidate => candidate.Name).Distinct());
    }

    /// <summary>The profile that the request asks for.</summary>
    public Profile Choose(ViewerContext viewer, Profile usual)
    {
        var chosen = Profile is null ? usual : ProfileNamed(Profile, viewer, usual);
        return CodePage is null ? chosen : BuiltIn.Profiles.WithCodePage(chosen, CodePage);
    }

    /// <summary>The reread that a drawing of the job follows. A request's own choice takes its place.</summary>
    public RereadNote? RereadOf(StoredJob job) => IsAsked ? null : job.Reread?.Note;

    public Receipt Render(Call call, StoredJob job, CommandListing? listing = null)
    {
        var profile = IsAsked ? Choose(call.Viewer, call.Reader.Start(job).Profile) : null;
        return call.Reader.Render(job, profile, listing);
    }
}
