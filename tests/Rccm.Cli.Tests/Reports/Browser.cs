using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Rccm.Cli.Tests.Reports;

/// <summary>One headless Chromium for all the tests of a class, started when the first of them needs it.</summary>
public sealed class Browser : IAsyncDisposable
{
    private const string NoNetwork = "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"";

    private IBrowser? chromium;

    /// <summary>
    /// Opens a file, or a page on loopback. The list fills with the page's errors and anything that it tries to fetch.
    /// </summary>
    public async Task<(IPage Page, IEnumerable<string> Problems)> Open(string path)
    {
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        chromium ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Needs.Program("chromium"),
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", NoNetwork, .. sandbox],
            DefaultViewport = new ViewPortOptions { Width = 1240, Height = 900 },
        });
        IPage page = await chromium.NewPageAsync();
        string address = new Uri(path).AbsoluteUri;
        var problems = new ConcurrentQueue<string>();
        page.Console += (_, said) => problems.Enqueue(said.Message.Text);
        page.PageError += (_, error) => problems.Enqueue(error.Message);
        page.Request += (_, sent) => new[] { sent.Request.Url }.Except([address, "data:,"]).ToList().ForEach(problems.Enqueue);
        await page.GoToAsync(address);
        return (page, problems);
    }

    public ValueTask DisposeAsync() => chromium?.DisposeAsync() ?? ValueTask.CompletedTask;
}
