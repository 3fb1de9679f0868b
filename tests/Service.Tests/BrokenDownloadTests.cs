using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace VirtualPrinter.Tests;

public sealed class BrokenDownloadTests
{
    [Fact]
    public async Task The_reason_for_breaking_a_download_off_goes_to_the_log()
    {
        var http = new DefaultHttpContext();
        http.Features.Set<IHttpResponseFeature>(new BegunResponse());
        var cause = new ArchiveException("Export it again.");
        List<Exception> logged = [];
        await Refusals.Answer(http, cause, logged.Add);
        Assert.Same(cause, Assert.Single(logged));
    }

    private sealed class BegunResponse : HttpResponseFeature
    {
        public override bool HasStarted => true;
    }
}
