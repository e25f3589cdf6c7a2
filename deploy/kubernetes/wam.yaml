# The ready replicas, for operators, the dashboard and an Ingress.
apiVersion: v1
kind: Service
metadata:
  name: market
spec:
  selector: {app.kubernetes.io/name: commonwatt-wam}
  ports:
    - {name: http, port: 8080}
---
# Each replica by name, so that a node can turn to the next without waiting for a probe.
apiVersion: v1
kind: Service
metadata:
  name: wam
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: commonwatt-wam}
  ports:
    - {name: http, port: 8080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: wam
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: commonwatt-wam}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: wam
spec:
  serviceName: wam
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: commonwatt-wam}
  template:
    metadata:
      labels: {app.kubernetes.io/name: commonwatt-wam}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: commonwatt-wam}
      # A container of its own, so that the WAM never holds the owner's password.
      initContainers:
        - name: migrate
          image: commonwatt-cli
          args: [store, migrate]
          env:
            - name: SPRING_DATASOURCE_URL
              valueFrom:
                secretKeyRef: {name: wam-database, key: url}
            - {name: SPRING_DATASOURCE_USERNAME, value: commonwatt_wam}
            - {name: SPRING_FLYWAY_USER, value: commonwatt_owner}
            - name: SPRING_FLYWAY_PASSWORD
              valueFrom:
                secretKeyRef: {name: wam-database, key: owner-password}
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      containers:
        - name: wam
          image: commonwatt-wam
          ports:
            - {name: http, containerPort: 8080}
          env:
            - name: SPRING_DATASOURCE_URL
              valueFrom:
                secretKeyRef: {name: wam-database, key: url}
            - {name: SPRING_DATASOURCE_USERNAME, value: commonwatt_wam}
            - name: SPRING_DATASOURCE_PASSWORD
              valueFrom:
                secretKeyRef: {name: wam-database, key: runtime-password}
            - {name: COMMONWATT_SIGNING_KEY_FILE, value: /keys/signing.pem}
            - {name: COMMONWATT_OPERATOR_KEY_FILE, value: /keys/operator.key}
          startupProbe:
            httpGet: {path: /actuator/health/liveness, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /actuator/health/liveness, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /actuator/health/readiness, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            requests: {cpu: "1", memory: 1536Mi}
            limits: {memory: 1536Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: keys, mountPath: /keys, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: keys
          secret: {secretName: wam-keys, defaultMode: 0440}
        - name: tmp
          emptyDir: {}
