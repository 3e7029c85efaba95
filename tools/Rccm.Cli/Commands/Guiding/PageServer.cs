using System.Net;
using System.Text;
using Rccm.Formats;
using Rccm.Reports.Pages;

namespace Rccm.Cli.Commands.Guiding;

/// <summary>
/// Serves a <see cref="LivePage"/> on loopback, from other threads. No request changes anything, or is waited for.
/// </summary>
internal sealed class PageServer : IDisposable
{
    private readonly HttpListener listener = new();
    private volatile LivePage page;

    public PageServer(int port, LivePage first)
    {
        // The listener turns away any other host name, so a web site cannot read the page by pointing its own name here.
        (page, Address) = (first, $"http://127.0.0.1:{port}/");
        listener.Prefixes.Add(Address);
        listener.Prefixes.Add($"http://localhost:{port}/");
        try
        {
            listener.Start();
        }
        catch (HttpListenerException error)
        {
            throw new InputException($"Cannot serve the page on port {port}: {error.Message}.");
        }

        _ = Task.Run(Serve);
    }

    public string Address { get; }

    public void Show(LivePage next) => page = next;

    public void Dispose() => listener.Close();

    private async Task Serve()
    {
        // Closing the listener ends this with an exception that nobody waits for.
        while (true)
        {
            HttpListenerContext context = await listener.GetContextAsync();
            _ = Task.Run(() => Answer(context.Request, context.Response));
        }
    }

    private void Answer(HttpListenerRequest request, HttpListenerResponse response)
    {
        (HttpStatusCode status, string type, string body) = (request.HttpMethod, request.Url?.AbsolutePath) switch
        {
            (not "GET", _) => (HttpStatusCode.MethodNotAllowed, "text/plain", "This page only watches.\n"),
            (_, "/") => (HttpStatusCode.OK, "text/html", page.Html()),
            (_, "/state.json") => (HttpStatusCode.OK, "application/json", page.Json()),
            _ => (HttpStatusCode.NotFound, "text/plain", "There is no such page.\n"),
        };
        (response.StatusCode, response.ContentType) = ((int)status, $"{type}; charset=utf-8");
        response.Headers["Cache-Control"] = "no-store";
        response.Close(Encoding.UTF8.GetBytes(body), willBlock: false);
    }
}
