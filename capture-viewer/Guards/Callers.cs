using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;

namespace VirtualPrinter.Viewer;

/// <summary>Tells the framework who is calling, and words its refusals. A caller is given their role and all below it.</summary>
internal sealed class Callers(Access access) : IAuthenticationHandler
{
    public const string Scheme = "vprinter";

    private HttpContext http = null!;

    public static Role RoleOf(ClaimsPrincipal user) => Enum.GetValues<Role>().LastOrDefault(role => user.IsInRole(role.ToString()));

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        http = context;
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        // The page and its files are for anyone, so no password is tried for them.
        if (NeededRole.Of(http) is null)
            return AuthenticateResult.NoResult();
        var (name, role) = await access.Identify(http);
        if (role == Role.None)
            return AuthenticateResult.NoResult();
        var identity = new ClaimsIdentity([new Claim(ClaimTypes.Name, name)], Scheme);
        for (var held = Role.Auditor; held <= role; held++)
            identity.AddClaim(new(ClaimTypes.Role, held.ToString()));
        return AuthenticateResult.Success(new(new(identity), Scheme));
    }

    public Task ChallengeAsync(AuthenticationProperties? properties) =>
        Refusals.Send(http, StatusCodes.Status401Unauthorized, "Log in first.");

    public Task ForbidAsync(AuthenticationProperties? properties)
    {
        var who = NeededRole.Of(http) == Role.Owner ? "the command line" : "an operator";
        return Refusals.Send(http, StatusCodes.Status403Forbidden, $"Only {who} may do this.");
    }
}
