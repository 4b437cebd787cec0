"""The four algorithms of Zhao, Li, Cui and Luo, "Effective Individual Fairest Community Search over
Heterogeneous Information Networks" (arXiv 2404.12107), as one pipeline with stages switched on.

Algorithm 1 is in baseline.py, 2 in exploration.py, 3 in message_passing.py and 4 in lower_bound.py.
Each opens with its departures from the paper, and a key to the symbols that it alone has.
A *role* is a motif vertex, by name; a *vertex* is a graph vertex, by number.

    The paper        Here
    G, q             run.graph, run.motif; G less its deleted vertices is `run.live`
    v_t, ψ_q(v_t)    motif.target, motif.target_type
    u                role
    v, c             target: the vertex that v_t is pinned to
    k                run.min_size
    g_m^q            instance
    D[v]             level
    G_M, G_CM        m_graph, cm_graph
    FS               score
    maxFS, FS_m      run.best
    maxC             the leading ones of `run.communities`, once ranked
"""
