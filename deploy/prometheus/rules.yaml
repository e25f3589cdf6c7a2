# What a WAM cannot report to its own webhook. These rules expect its replicas in the job commonwatt-wam.
groups:
  - name: commonwatt
    rules:
      - alert: CommonwattWamDown
        expr: absent(up{job="commonwatt-wam"} == 1)
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: No WAM answers, or none reaches its database. The market does not clear.
      - alert: CommonwattWamReplicaDown
        expr: up{job="commonwatt-wam"} == 0 and on (job) max by (job) (up{job="commonwatt-wam"}) == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The WAM at {{ $labels.instance }} does not answer. Another still does.
      - alert: CommonwattNoLeader
        expr: sum(commonwatt_leader{job="commonwatt-wam"}) < 1
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: No WAM leads, so the market does not clear and sends no alerts.
      - alert: CommonwattAlertsUnsent
        expr: max(commonwatt_alerts_unsent{job="commonwatt-wam"}) > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: The WAM's webhook does not take its alerts. See 'commonwatt alert show'.
