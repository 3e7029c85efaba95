namespace Rccm.Flight;

/// <summary>What has become of the plan that was last offered. The numbers go on the wire.</summary>
internal enum OfferVerdict
{
    /// <summary>Parts are missing, or it is being checked.</summary>
    Pending,
    Accepted,

    /// <summary>The vehicle is not on its plan, or is stopping for good.</summary>
    NotOpen,

    /// <summary>Its parts do not add up to its id, or it holds a number that no plan has.</summary>
    Damaged,

    /// <summary>It was made to follow another plan than the one that is flown.</summary>
    OtherCourse,

    /// <summary>Its start had passed before it was checked.</summary>
    Late,
    TooEarly,
    NotJoined,
    NotAtRest,

    /// <summary>It was kept clear for a narrower tube than the flight's.</summary>
    TubeTooNarrow,

    /// <summary>It passes a <see cref="Control.PlanLimit"/>.</summary>
    DoesNotClose,
}
