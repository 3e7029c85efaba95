namespace Rccm.Mavlink;

/// <summary>What came of checking a frame's signature.</summary>
internal enum SignatureVerdict
{
    Genuine,
    NoSignature,

    /// <summary>Made with another key, or the frame was altered.</summary>
    Wrong,

    /// <summary>Made with our key, but no newer than a frame already taken from that sender.</summary>
    Replayed,

    /// <summary>Made with our key by a sender that is new to us, more than a minute ago.</summary>
    Stale,

    /// <summary>Genuine, but there is no room to remember its sender, so a replay of it could not be told.</summary>
    TooManySenders,
}
