namespace Rig.Daemon.Guards;

/// <summary>What every request must pass before it reaches a route.</summary>
internal sealed class Gate(Access access)
{
    private const string Bearer = "Bearer ";

    public Task Check(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; object-src 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";

        if (!access.IsOwnName(request.Host.Host, context.Connection.LocalIpAddress))
        {
            throw new Refusal(
                StatusCodes.Status403Forbidden,
                "The Host header does not name this machine. To be reached by that name, start rig serve with "
                    + "--allow-host NAME.");
        }

        // The page's own files hold nothing private, and the page must load in order to ask for the token.
        bool isApi = request.Path.StartsWithSegments("/api");
        if (HasForeignOrigin(request) || (isApi && IsFetchedByForeignPage(request)))
        {
            throw new Refusal(StatusCodes.Status403Forbidden, "Requests from another site's page are refused.");
        }

        if (isApi && !access.Admits(OfferedToken(request)))
        {
            headers.WWWAuthenticate = "Bearer";
            throw new Refusal(
                StatusCodes.Status401Unauthorized,
                "The token is missing or wrong. It is in the file named token, in the daemon's data folder.");
        }

        return next(context);
    }

    /// <summary>
    /// Keeps the token in a cookie, because a browser adds no header to an event stream or a download.
    /// </summary>
    public static void Remember(HttpContext context)
    {
        var options = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            Path = "/api",
            MaxAge = TimeSpan.FromDays(365),
        };
        context.Response.Cookies.Append(CookieName(context.Request), OfferedToken(context.Request) ?? "", options);
    }

    // Cookies ignore the port, and one machine may serve two rigs.
    private static string CookieName(HttpRequest request) => $"rig-token-{request.Host.Port}";

    private static string? OfferedToken(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? header[Bearer.Length..]
            : request.Cookies[CookieName(request)];

    private static bool HasForeignOrigin(HttpRequest request) => request.Headers.Origin.Any(origin =>
        !$"http://{request.Host.Value}".Equals(origin, StringComparison.OrdinalIgnoreCase)
        && !$"https://{request.Host.Value}".Equals(origin, StringComparison.OrdinalIgnoreCase));

    // An image or a script tag sends no Origin.
    private static bool IsFetchedByForeignPage(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].Any(site => site is not ("same-origin" or "none"));
}
